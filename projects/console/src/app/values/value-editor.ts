import { ChangeDetectionStrategy, Component, computed, input, output } from '@angular/core';
import { MatSlideToggle } from '@angular/material/slide-toggle';
import { Choice } from '../shared/choice';
import { Field } from '../shared/field';
import { Editor } from '../state/api';

export const isOn = (text = ''): boolean => /^\s*(true|1|yes|y|on|t)\s*$/i.test(text);

/** Indents without parsing the numbers again, so that 1.10 stays 1.10. */
function indent(json: string): string {
  const numbers: string[] = [];
  const masked = json.replace(/"(?:\\.|[^"\\])*"|-?\d[\d.e+-]*/gi, (token) =>
    token.startsWith('"') ? token : String(numbers.push(token) - 1),
  );
  try {
    return JSON.stringify(JSON.parse(masked), null, 2).replace(/"(?:\\.|[^"\\])*"|\d+/g, (token) =>
      token.startsWith('"') ? token : numbers[+token],
    );
  } catch {
    return json;
  }
}

/** The control that fits a value's type. */
@Component({
  selector: 'app-value-editor',
  imports: [Choice, Field, MatSlideToggle],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @switch (editor().type) {
      @case ('switch') {
        <mat-slide-toggle
          hideIcon
          [aria-label]="label()"
          [checked]="isOn(text() ?? placeholder())"
          (change)="edited.emit('' + $event.checked)"
        />
      }
      @case ('choice') {
        <app-choice
          [label]="label()"
          [isLabelHidden]="true"
          [choices]="editor().choices ?? []"
          [value]="text() ?? placeholder()"
          (chosen)="edited.emit($event)"
        />
      }
      @default {
        <app-field
          [label]="label()"
          [isLabelHidden]="true"
          [type]="editor().type === 'number' ? 'number' : 'text'"
          [rows]="rows()"
          [isCode]="editor().type === 'json'"
          [value]="shown()"
          [placeholder]="placeholder() ?? ''"
          [isInvalid]="isInvalid()"
          (edited)="edited.emit($event)"
        />
      }
    }
  `,
})
export class ValueEditor {
  readonly editor = input.required<Editor>();
  readonly label = input.required<string>();
  readonly text = input<string | undefined>();
  /** What holds while there is no text. */
  readonly placeholder = input<string | undefined>();
  readonly isInvalid = input(false);
  readonly edited = output<string>();

  protected readonly isOn = isOn;
  protected readonly shown = computed(() =>
    this.editor().type === 'json' ? indent(this.text() ?? '') : this.text(),
  );
  protected readonly rows = computed(() => {
    if (this.editor().type === 'json') return 6;
    return this.text()?.includes('\n') ? 3 : 1;
  });
}
