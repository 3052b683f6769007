import { ChangeDetectionStrategy, Component, input, output } from '@angular/core';
import { MatFormField, MatLabel } from '@angular/material/form-field';
import { MatInput } from '@angular/material/input';

/** One of a few texts. It is the browser's own list, which is quick with hundreds and good on a phone. */
@Component({
  selector: 'app-choice',
  imports: [MatFormField, MatInput, MatLabel],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <mat-form-field floatLabel="always">
      @if (!isLabelHidden()) {
        <mat-label>{{ label() }}</mat-label>
      }
      <select #list matNativeControl [attr.aria-label]="label()" (change)="chosen.emit(list.value)">
        @if (none() || !choices().includes(value() ?? '')) {
          <option value="" [selected]="!choices().includes(value() ?? '')" [disabled]="!none()">
            {{ none() || value() }}
          </option>
        }
        @for (choice of choices(); track choice) {
          <option [value]="choice" [selected]="choice === value()">{{ choice }}</option>
        }
      </select>
    </mat-form-field>
  `,
  styles: `
    :host,
    mat-form-field {
      display: block;
    }
    option {
      background: Canvas;
      color: CanvasText !important;
    }
  `,
})
export class Choice {
  readonly label = input.required<string>();
  readonly choices = input.required<readonly string[]>();
  readonly value = input<string | undefined>();
  /** The words for choosing nothing, if that is allowed. */
  readonly none = input('');
  readonly isLabelHidden = input(false);
  readonly chosen = output<string>();
}
