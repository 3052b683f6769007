import { ChangeDetectionStrategy, Component, computed, inject, NgZone } from '@angular/core';
import { RemoteConfig } from 'ngx-liveconfig';
import { PanelSection } from './panel-section';

@Component({
  selector: 'app-status-section',
  imports: [PanelSection],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <app-panel-section heading="Status">
      <dl>
        <div>
          <dt>Origin</dt>
          <dd data-testid="origin">{{ status().origin }}</dd>
        </div>
        <div>
          <dt>Fetch</dt>
          <dd data-testid="fetch" [class]="status().fetch">{{ status().fetch }}</dd>
        </div>
        <div>
          <dt>Stream</dt>
          <dd data-testid="connection" [class]="status().connection">
            {{ status().connection ?? 'off' }}
          </dd>
        </div>
        <div>
          <dt>Last success</dt>
          <dd>{{ lastSuccess() }}</dd>
        </div>
        <div>
          <dt>Angular</dt>
          <dd data-testid="mode">{{ mode }}</dd>
        </div>
      </dl>
      @if (status().lastError; as error) {
        <p class="bad">{{ error.message }}</p>
      }
    </app-panel-section>
  `,
  styles: `
    dl {
      display: flex;
      flex-wrap: wrap;
      justify-content: space-between;
      gap: 0.5rem;
    }
    dt {
      color: var(--muted);
    }
    dd {
      font-weight: 600;
    }
    .success,
    .open {
      color: var(--good);
    }
    .failed,
    .reconnecting,
    .offline {
      color: var(--bad);
    }
  `,
})
export class StatusSection {
  protected readonly status = inject(RemoteConfig).status;
  protected readonly mode = NgZone.isInAngularZone() ? 'zone.js' : 'zoneless';
  protected readonly lastSuccess = computed(() => {
    const at = this.status().lastSuccessAt;
    return at === undefined ? 'never' : new Date(at).toLocaleTimeString();
  });
}
