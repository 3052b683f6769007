import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { Preferences } from 'ngx-liveconfig/preferences';

const SYNC = {
  synced: 'All changes saved',
  saving: 'Saving',
  retrying: 'Trying again',
  offline: 'Offline',
  failed: 'Not saved yet',
};
const LOAD = {
  none: 'Not loaded yet',
  pending: 'Loading',
  success: 'Loaded',
  failed: 'Could not load',
};

/** Where the shopper's remote preferences stand. */
@Component({
  selector: 'app-sync-status',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { role: 'group', 'aria-label': 'Sync', '[attr.data-sync]': 'status().sync' },
  template: `
    <p aria-live="polite">
      <strong>{{ headline() }}</strong>
      <span class="muted">{{ summary() }}</span>
      @if (status().lastError; as error) {
        <span class="bad">{{ error.message }}</span>
      }
    </p>
    <button type="button" (click)="preferences.reload()">Reload</button>
  `,
  styles: `
    :host {
      --state: light-dark(#b27400, #f0c050);
      display: flex;
      align-items: center;
      gap: 0.75rem;
      padding: 0.7rem 1.1rem;
      background: color-mix(in srgb, var(--state) 7%, var(--surface));
      font-size: 0.875rem;
    }
    :host([data-sync='synced']) {
      --state: var(--good);
    }
    :host([data-sync='failed']) {
      --state: var(--bad);
    }
    :host::before {
      flex: none;
      width: 0.6rem;
      height: 0.6rem;
      border-radius: 50%;
      background: var(--state);
      content: '';
    }
    p {
      display: grid;
      flex: 1;
      overflow-wrap: anywhere;
    }
    strong {
      font-weight: 600;
    }
  `,
})
export class SyncStatus {
  protected readonly preferences = inject(Preferences);
  protected readonly status = this.preferences.status;
  protected readonly headline = computed(() => SYNC[this.status().sync]);
  protected readonly summary = computed(() => {
    const { pendingWrites, saveFailures, load } = this.status();
    const parts = [
      `${pendingWrites || 'No'} ${pendingWrites === 1 ? 'change' : 'changes'} queued`,
      saveFailures && `${saveFailures} failed ${saveFailures === 1 ? 'attempt' : 'attempts'}`,
      LOAD[load],
    ];
    return parts.filter(Boolean).join(' · ');
  });
}
