import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { ServedConfig } from './served-config';
import { toText } from './template-edits';

export interface Choice {
  readonly label: string;
  readonly value: unknown;
  /** Shows the choice as a dot in this theme's colour. */
  readonly theme?: string;
}

/** Sets one parameter's default value to one of a few choices. */
@Component({
  selector: 'app-value-picker',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { role: 'group', '[attr.aria-label]': 'label()' },
  template: `
    <span>{{ label() }}</span>
    <div>
      @for (choice of choices(); track choice.label) {
        <button
          type="button"
          [attr.aria-label]="choice.label"
          [attr.aria-pressed]="isServed(choice)"
          [attr.data-theme]="choice.theme"
          (click)="served.set(name(), choice.value)"
        >
          {{ choice.theme ? '' : choice.label }}
        </button>
      }
    </div>
  `,
  styles: `
    :host,
    div {
      display: flex;
      align-items: center;
      justify-content: space-between;
    }
    :host {
      margin-block: -0.1rem;
    }
    div {
      padding: 2px;
      border-radius: 0.6rem;
      background: var(--sunken);
    }
    button {
      min-width: 2.6rem;
      height: 1.5rem;
      padding: 0 0.6rem;
      border-color: transparent;
      border-radius: 0.5rem;
      background: none;
      color: var(--muted);
    }
    button[aria-pressed='true'] {
      border-color: var(--muted);
      background: var(--surface);
      color: var(--text);
    }
    button[data-theme] {
      min-width: 2rem;
      background-image: radial-gradient(circle, var(--accent) 7px, transparent 8px);
    }
  `,
})
export class ValuePicker {
  protected readonly served = inject(ServedConfig);

  readonly label = input.required<string>();
  readonly name = input.required<string>();
  readonly choices = input.required<readonly Choice[]>();

  protected isServed({ value }: Choice): boolean {
    return this.served.template()?.parameters?.[this.name()]?.defaultValue?.value === toText(value);
  }
}
