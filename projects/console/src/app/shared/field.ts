import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  effect,
  ElementRef,
  input,
  output,
  signal,
  viewChild,
} from '@angular/core';
import { MatFormField, MatHint, MatLabel } from '@angular/material/form-field';
import { MatInput } from '@angular/material/input';

/**
 * A text field for a value that the command sends back a moment later. While it has the focus it
 * shows what is typed, so that a late answer never moves the caret.
 */
@Component({
  selector: 'app-field',
  imports: [MatFormField, MatHint, MatInput, MatLabel],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: {
    '(focusin)': 'isFocused.set(true)',
    '(focusout)': 'isFocused.set(false)',
    '(input)': 'edited.emit(element().nativeElement.value)',
  },
  template: `
    <mat-form-field [floatLabel]="placeholder() ? 'always' : 'auto'">
      @if (!isLabelHidden()) {
        <mat-label>{{ label() }}</mat-label>
      }
      @if (rows() > 1) {
        <textarea
          #control
          matInput
          spellcheck="false"
          [class.code]="isCode()"
          [rows]="rows()"
          [placeholder]="placeholder()"
          [attr.aria-label]="isLabelHidden() ? label() : null"
        ></textarea>
      } @else {
        <input
          #control
          matInput
          step="any"
          autocomplete="off"
          spellcheck="false"
          [class.code]="isCode()"
          [type]="type()"
          [placeholder]="placeholder()"
          [attr.aria-label]="isLabelHidden() ? label() : null"
        />
      }
      @if (hint()) {
        <mat-hint>{{ hint() }}</mat-hint>
      }
    </mat-form-field>
  `,
  styles: `
    :host,
    mat-form-field {
      display: block;
    }
  `,
})
export class Field {
  readonly label = input.required<string>();
  readonly value = input<string | number | undefined>('');
  readonly type = input<'text' | 'number' | 'datetime-local' | 'search'>('text');
  readonly rows = input(1);
  readonly placeholder = input('');
  readonly hint = input('');
  readonly isCode = input(false);
  readonly isInvalid = input(false);
  /** For a field whose name stands beside it. */
  readonly isLabelHidden = input(false);
  readonly edited = output<string>();

  protected readonly element = viewChild.required<string, ElementRef<HTMLInputElement>>('control', {
    read: ElementRef,
  });
  protected readonly isFocused = signal(false);
  private readonly control = viewChild(MatInput);

  constructor() {
    effect(() => {
      const [control, value] = [this.control(), String(this.value() ?? '')];
      if (control && !this.isFocused()) control.value = value;
    });
    afterRenderEffect(() => {
      const control = this.control();
      if (!control) return;
      // Material takes this state from Angular's forms, which have no part here.
      control.errorState = this.isInvalid();
      control.stateChanges.next();
    });
  }
}
