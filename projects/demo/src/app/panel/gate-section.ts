import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { RcUpdate } from 'ngx-liveconfig/updates';
import { PanelSection } from './panel-section';
import { ServedPolicy } from './served-policy';

@Component({
  selector: 'app-gate-section',
  imports: [PanelSection, RcUpdate],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <app-panel-section heading="Try the update gate">
      <span *rcUpdate="let view" data-action class="muted"
        >Version {{ view.state.currentVersion }}</span
      >
      <div role="group" aria-label="Update policy">
        @for (name of policy.names; track name) {
          <button type="button" (click)="policy.publish(name)">{{ name }}</button>
        }
      </div>
    </app-panel-section>
  `,
  styles: `
    div {
      display: flex;
      flex-wrap: wrap;
      gap: 0.3rem;
    }
    button {
      flex: auto;
      padding-inline: 0.5em;
    }
  `,
})
export class GateSection {
  protected readonly policy = inject(ServedPolicy);
}
