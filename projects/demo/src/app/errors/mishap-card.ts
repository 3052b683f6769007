import { HttpClient } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, inject, input, signal } from '@angular/core';
import { CrashGuard } from 'ngx-liveconfig';
import { ErrorMessages } from 'ngx-liveconfig/errors';
import { MessageForm } from './message-form';
import { Mishap } from './mishaps';

/** Raises one kind of error, and shows how the config words it now. */
@Component({
  selector: 'app-mishap-card',
  imports: [MessageForm],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { role: 'group', '[attr.aria-label]': 'mishap().kind' },
  template: `
    <div class="top">
      <h2>{{ mishap().kind }}</h2>
      <button
        type="button"
        class="quiet"
        [attr.aria-expanded]="isEditing()"
        (click)="isEditing.set(!isEditing())"
      >
        Reword
      </button>
      <button type="button" class="raise" (click)="raise()">Raise</button>
    </div>
    <code class="muted">{{ mishap().raw }}</code>
    <q>{{ errors.textOf(mishap().sample) }}</q>
    @if (failures(); as failures) {
      <p class="muted">Failed requests: {{ failures }}</p>
    }
    @if (isEditing()) {
      <app-message-form [code]="mishap().code" />
    }
  `,
  styles: `
    :host {
      display: flex;
      flex-direction: column;
      gap: 0.2rem;
      padding: 0.7rem 0.8rem 0.8rem 1rem;
      border: 1px solid var(--line);
      border-radius: 1rem;
      background: var(--surface);
      font-size: 0.875rem;
      overflow-wrap: anywhere;
    }
    .top {
      display: flex;
      align-items: center;
      gap: 0.8rem;
    }
    h2 {
      flex: 1;
      font-size: 0.95rem;
    }
    .raise {
      padding: 0.3rem 0.7rem;
      color: var(--accent);
    }
    code {
      font-size: 0.75rem;
    }
  `,
})
export class MishapCard {
  readonly #http = inject(HttpClient);
  readonly #crashGuard = inject(CrashGuard);
  protected readonly errors = inject(ErrorMessages);

  readonly mishap = input.required<Mishap>();

  protected readonly isEditing = signal(false);
  protected readonly failures = signal(0);

  protected raise(): void {
    // Soon after a launch, an error raised on purpose would count against the config.
    this.#crashGuard.markHealthy();
    this.mishap().raise(this.#http, () => this.failures.update((count) => count + 1));
  }
}
