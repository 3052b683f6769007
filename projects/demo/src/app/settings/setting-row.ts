import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { Preference, Preferences } from 'ngx-liveconfig/preferences';

const SOURCES = { user: 'Your choice', config: 'Default from the config', default: 'Default' };

export interface Option<T> {
  readonly label: string;
  readonly value: NonNullable<T>;
}

/** Sets one preference to one of a few options, and says where its value comes from. */
@Component({
  selector: 'app-setting-row',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { role: 'group', '[attr.aria-label]': 'label()' },
  template: `
    <p>
      <strong>{{ label() }}</strong>
      <span class="muted">{{ source() }}</span>
    </p>
    <div>
      @for (option of options(); track option.label) {
        <button
          type="button"
          [class.primary]="option.value === value()"
          [attr.aria-pressed]="option.value === value()"
          (click)="preferences.set(preference(), option.value)"
        >
          {{ option.label }}
        </button>
      }
    </div>
    <!-- A disabled button would drop the focus that it has when it is pressed. -->
    <button type="button" class="quiet" [attr.aria-disabled]="!isChosen()" (click)="reset()">
      Reset
    </button>
  `,
  styles: `
    :host {
      display: grid;
      grid-template-columns: 1fr auto auto;
      align-items: center;
      gap: 0.5rem 1rem;
      padding: 0.7rem 1.1rem;
      font-size: 0.875rem;
    }
    strong {
      display: block;
      font-size: 0.9375rem;
      font-weight: 600;
    }
    div {
      display: flex;
      width: 16rem;
      padding: 3px;
      border-radius: 0.75rem;
      background: var(--sunken);
    }
    div button {
      flex: 1;
      padding: 0.3rem 0;
    }
    div button:not(.primary) {
      border-color: transparent;
      background: none;
    }
    [aria-disabled='true'] {
      opacity: 0.45;
      cursor: default;
      text-decoration: none;
    }
    @container (width < 34rem) {
      :host {
        grid-template-columns: 1fr auto;
      }
      div {
        grid-area: 2 / 1 / auto / -1;
        width: auto;
      }
    }
  `,
})
export class SettingRow<T> {
  protected readonly preferences = inject(Preferences);

  readonly label = input.required<string>();
  readonly preference = input.required<Preference<T>>();
  readonly options = input.required<readonly Option<T>[]>();

  readonly #details = computed(() => this.preferences.details(this.preference()));
  protected readonly value = computed(() => this.#details().value);
  protected readonly isChosen = computed(() => this.#details().source === 'user');
  protected readonly source = computed(() => SOURCES[this.#details().source]);

  protected reset(): void {
    if (this.isChosen()) this.preferences.reset(this.preference());
  }
}
