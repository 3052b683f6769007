import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { RemoteConfig } from 'ngx-liveconfig';
import { ConfigDevtools } from 'ngx-liveconfig/devtools';
import { isLive, setLive } from '../config/update-mode';
import { PanelSection } from './panel-section';
import { ServedConfig } from './served-config';

@Component({
  selector: 'app-sync-section',
  imports: [PanelSection],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <app-panel-section heading="Watch it arrive" [step]="2">
      <label data-action>
        <input type="checkbox" role="switch" [checked]="isLive" (change)="setLive(!isLive)" />
        Live
      </label>
      <p class="muted" aria-live="polite">{{ hint() }}</p>
      <button type="button" class="primary" (click)="toggleDevtools()">
        {{ devtools.isOpen() ? 'Close' : 'Open' }} the devtools
      </button>
    </app-panel-section>
  `,
  styles: `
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
  readonly #served = inject(ServedConfig);
  readonly #fetched = toSignal(inject(RemoteConfig).fetched$, { requireSync: true });

  protected readonly devtools = inject(ConfigDevtools);
  protected readonly isLive = isLive();
  protected readonly setLive = setLive;
  protected readonly hint = computed(() => {
    if (this.isLive)
      return 'Every tab follows each change or save. Turn Live off to do it by hand.';
    const served = this.#served.template();
    return served && served.version?.versionNumber !== this.#fetched().version
      ? 'The server has changed. Press Fetch in the devtools.'
      : 'Change a value above, then fetch and activate it in the devtools.';
  });

  protected toggleDevtools(): void {
    if (this.devtools.isOpen()) this.devtools.close();
    else this.devtools.open();
  }
}
