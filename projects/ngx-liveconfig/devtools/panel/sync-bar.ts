import { ChangeDetectionStrategy, Component, computed, inject, linkedSignal } from '@angular/core';
import { FetchResult } from 'ngx-liveconfig/core';
import { count } from './format';
import { Inspector } from './inspector';

const OUTCOMES: Record<FetchResult['outcome'], string> = {
  updated: 'Fetched new values.',
  unchanged: 'Fetched: no change.',
  throttled: 'No request was made: the backend asked to wait, or loadMode is local-only.',
  failed: 'The fetch failed.',
};

/** Where the client stands, and the three actions that move values between layers. */
@Component({
  selector: 'rc-devtools-sync-bar',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <dl>
      @for (fact of facts(); track fact.name) {
        <div>
          <dt>{{ fact.name }}</dt>
          <dd [attr.data-state]="fact.state">{{ fact.state }}</dd>
        </div>
      }
    </dl>
    <p aria-live="polite">{{ outcome() }} {{ waiting() }}</p>
    <div class="actions">
      <button type="button" (click)="fetch()">Fetch</button>
      <button type="button" [class.primary]="pendingKeys().length" (click)="activate()">
        Activate
      </button>
      <button type="button" [attr.aria-disabled]="!canRollback()" (click)="rollBack()">
        Roll back
      </button>
    </div>
  `,
})
export class SyncBar {
  readonly #inspector = inject(Inspector);
  protected readonly config = this.#inspector.config;
  protected readonly history = this.#inspector.history;
  protected readonly canRollback = this.#inspector.canRollback;
  protected readonly pendingKeys = this.#inspector.pendingKeys;

  /** What the last button did, until the layers move on. */
  protected readonly outcome = linkedSignal({
    source: this.#inspector.layers,
    computation: () => '',
  });
  protected readonly facts = computed(() => {
    const { origin, fetch, connection = 'off' } = this.#inspector.status();
    return [
      { name: 'Origin', state: origin },
      { name: 'Fetch', state: fetch },
      { name: 'Stream', state: connection },
    ];
  });
  protected readonly waiting = computed(() => {
    const { pinned, held, rolledBack } = this.#inspector.status();
    const { length } = this.pendingKeys();
    if (rolledBack) return 'Rolled back, until the backend serves something else.';
    if (!length) return pinned ? 'Pinned. Nothing is waiting.' : 'Nothing is waiting.';
    const end = pinned ? 'the pin to end' : held ? 'the app to end its hold' : 'activation';
    return `${count(length, 'fetched value waits', 'fetched values wait')} for ${end}.`;
  });

  protected async fetch(): Promise<void> {
    this.outcome.set('');
    const { outcome, error } = await this.config.fetch({ force: true });
    this.outcome.set(error?.message ?? OUTCOMES[outcome]);
  }

  protected activate(): void {
    const { length } = this.config.activate();
    this.outcome.set(length ? `Activated ${count(length, 'value')}.` : 'Nothing was activated.');
  }

  protected rollBack(): void {
    if (!this.history) this.outcome.set('To roll back, add withRollback().');
    else if (!this.history.rollback()) this.outcome.set('There is no earlier snapshot.');
  }
}
