import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { RemoteConfig } from 'ngx-liveconfig';
import { PanelSection } from './panel-section';
import { ServedConfig } from './served-config';

@Component({
  selector: 'app-sync-section',
  imports: [PanelSection],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <app-panel-section heading="Bring it into the app" [step]="2">
      <div>
        <button type="button" [class.primary]="isBehind()" (click)="fetch()">Fetch</button>
        <button
          type="button"
          [class.primary]="waiting() && !isBehind()"
          (click)="config.activate()"
        >
          Activate
        </button>
      </div>
      <p class="muted" aria-live="polite">{{ hint() }}</p>
    </app-panel-section>
  `,
  styles: `
    div {
      display: grid;
      grid-template-columns: 1fr 1fr;
      gap: 0.5rem;
    }
  `,
})
export class SyncSection {
  protected readonly config = inject(RemoteConfig);
  readonly #served = inject(ServedConfig);
  readonly #fetched = toSignal(this.config.fetched$, { requireSync: true });

  protected readonly waiting = computed(() => this.config.pendingKeys().length);
  protected readonly isBehind = computed(() => {
    const served = this.#served.values();
    const { values } = this.#fetched();
    const differs = (name: string): boolean =>
      JSON.stringify(served?.[name]) !== JSON.stringify(values[name]);
    return !!served && Object.keys({ ...served, ...values }).some(differs);
  });
  protected readonly hint = computed(() => {
    const waiting = this.waiting();
    if (this.isBehind()) return 'The server has changed. Fetch it.';
    if (waiting)
      return `${waiting} fetched ${waiting === 1 ? 'value waits' : 'values wait'} for activation.`;
    return 'Nothing is waiting. Change a value above.';
  });

  protected async fetch(): Promise<void> {
    await this.#served.settled();
    // A click should not have to sit out the backoff after a failure.
    await this.config.fetch({ force: true });
    this.#served.load();
  }
}
