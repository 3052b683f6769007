import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { ConfigRollback, RemoteConfig } from 'ngx-liveconfig';
import { isLive, setLive } from '../config/update-mode';
import { PanelSection } from './panel-section';
import { ServedConfig } from './served-config';

@Component({
  selector: 'app-sync-section',
  imports: [PanelSection],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <app-panel-section heading="Bring it into the app" [step]="2">
      <label data-action>
        <input type="checkbox" role="switch" [checked]="isLive" (change)="setLive(!isLive)" />
        Live
      </label>
      <div [class.live]="isLive">
        <div class="buttons">
          @if (!isLive) {
            <button type="button" [class.primary]="isBehind()" (click)="fetch()">Fetch</button>
            <button
              type="button"
              [class.primary]="waiting() && !isBehind()"
              (click)="config.activate()"
            >
              Activate
            </button>
          }
          <button type="button" [disabled]="!history.canRollBack()" (click)="history.rollback()">
            Roll back
          </button>
        </div>
        <p class="muted" aria-live="polite">{{ hint() }}</p>
      </div>
    </app-panel-section>
  `,
  styles: `
    div {
      display: grid;
      gap: 0.5rem;
    }
    .live {
      grid-template-columns: auto 1fr;
      align-items: center;
      gap: 0.75rem;
    }
    .buttons {
      grid-auto-columns: 1fr;
      grid-auto-flow: column;
    }
    label {
      display: flex;
      align-items: center;
      gap: 0.35rem;
      font-weight: 550;
      cursor: pointer;
    }
    input {
      margin: 0;
      accent-color: var(--accent);
    }
  `,
})
export class SyncSection {
  protected readonly config = inject(RemoteConfig);
  protected readonly history = inject(ConfigRollback);
  protected readonly isLive = isLive();
  protected readonly setLive = setLive;
  readonly #served = inject(ServedConfig);
  readonly #fetched = toSignal(this.config.fetched$, { requireSync: true });

  protected readonly waiting = computed(() => this.config.pendingKeys().length);
  protected readonly isBehind = computed(() => {
    const served = this.#served.template();
    return !!served && served.version?.versionNumber !== this.#fetched().version;
  });
  protected readonly hint = computed(() => {
    const waiting = this.waiting();
    if (!this.isLive && this.isBehind()) return 'The server has changed. Fetch it.';
    if (this.config.status().rolledBack) return 'Rolled back, until the served config changes.';
    if (this.isLive)
      return 'Every tab follows each change or save. Turn Live off to do it by hand.';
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
