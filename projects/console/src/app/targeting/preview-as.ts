import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { Field } from '../shared/field';
import { ConsoleStore } from '../state/console-store';
import { injectCall } from '../state/inject-call';

const PAGE = 30;
const FIELDS = {
  id: 'User id',
  appVersion: 'App version',
  platform: 'Platform',
  country: 'Country',
  language: 'Language',
};

/** What one user would get with the draft, and why. */
@Component({
  selector: 'app-preview-as',
  imports: [Field, MatButton],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'stack' },
  template: `
    <h2>Preview as</h2>
    <div class="inline">
      @for (field of fields; track field[0]) {
        <app-field
          class="grow"
          [label]="field[1]"
          [value]="user()[field[0]]"
          (edited)="set(field[0], $event)"
        />
      }
    </div>
    <app-field
      label="More of the context, as JSON"
      placeholder='{ "signals": { "plan": "pro" } }'
      [isCode]="true"
      [value]="more()"
      [isInvalid]="!!problem()"
      (edited)="more.set($event)"
    />
    @if (problem()) {
      <p class="note bad" role="alert">{{ problem() }}</p>
    }
    <p class="note" role="status">{{ preview.value()?.gate }}</p>
    <app-field
      label="Search this user's values"
      type="search"
      [value]="query()"
      (edited)="query.set($event)"
    />
    <ul aria-label="This user's values">
      @for (value of values().slice(0, limit()); track value.name) {
        <li>
          <p class="inline">
            <code class="grow"
              ><b>{{ value.name }}</b></code
            >
            <code>{{ value.text.slice(0, 200) }}</code>
          </p>
          @for (reason of value.reasons; track $index) {
            <p class="quiet reason">{{ reason }}</p>
          }
        </li>
      }
    </ul>
    @if (values().length > limit()) {
      <div>
        <button matButton (click)="limit.set(limit() + page)">
          Show more of {{ values().length }}
        </button>
      </div>
    }
  `,
  styles: `
    li {
      padding: 8px 0;
      border-bottom: var(--line);
    }
    .reason {
      font: var(--mat-sys-body-small);
      overflow-wrap: anywhere;
    }
  `,
})
export class PreviewAs {
  readonly #store = inject(ConsoleStore);
  protected readonly fields = Object.entries(FIELDS);
  protected readonly page = PAGE;
  protected readonly user = signal<Record<string, string | undefined>>({ id: 'user-1' });
  protected readonly more = signal('');
  protected readonly query = signal('');
  protected readonly limit = signal(PAGE);

  readonly #context = computed(() => {
    try {
      return JSON.stringify({
        ...JSON.parse(this.more().trim() || '{}'),
        ...JSON.parse(JSON.stringify(this.user())),
      });
    } catch {
      return undefined;
    }
  });
  protected readonly preview = injectCall('preview', () => {
    const [onDraft, context] = [this.#store.onDraft(), this.#context()];
    return onDraft && context ? { ...onDraft, context } : undefined;
  });
  protected readonly problem = computed(() =>
    this.#context() ? this.preview.error() : 'That is not valid JSON yet.',
  );
  protected readonly values = computed(() => {
    const query = this.query().trim().toLowerCase();
    return (this.preview.value()?.values ?? []).filter(({ name }) =>
      name.toLowerCase().includes(query),
    );
  });

  protected set(field: string, text: string): void {
    this.user.update((user) => ({ ...user, [field]: text.trim() || undefined }));
  }
}
