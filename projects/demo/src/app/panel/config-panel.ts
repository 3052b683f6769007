import { ChangeDetectionStrategy, Component, NgZone } from '@angular/core';
import { ExperimentSection } from './experiment-section';
import { GateSection } from './gate-section';
import { ServerSection } from './server-section';
import { ShopperSection } from './shopper-section';
import { SyncSection } from './sync-section';

@Component({
  selector: 'app-config-panel',
  imports: [ExperimentSection, GateSection, ServerSection, ShopperSection, SyncSection],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { id: 'config-panel', role: 'complementary', 'aria-label': 'Config panel', tabindex: '-1' },
  template: `
    <h2>ngx-liveconfig</h2>
    <p class="muted">This shop reads <code>projects/demo/config.json</code>.</p>
    <app-shopper-section />
    <app-experiment-section />
    <app-gate-section />
    <app-server-section />
    <app-sync-section />
    <p class="muted">
      Change detection: <span data-testid="mode">{{ mode }}</span>
    </p>
  `,
  styles: `
    :host {
      display: block;
      padding: 1.25rem clamp(1rem, 3vw, 1.5rem) 0;
      outline: none;
      background: var(--surface);
      box-shadow: 0 0 0 1px var(--line);
      font-size: 0.8125rem;
      overflow-wrap: anywhere;
    }
    h2 {
      font-size: 1.1rem;
    }
    p {
      margin: 0.2rem 0 0.9rem;
    }
  `,
})
export class ConfigPanel {
  protected readonly mode = NgZone.isInAngularZone() ? 'zone.js' : 'zoneless';
}
