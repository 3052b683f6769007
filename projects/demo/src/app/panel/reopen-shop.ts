import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { UpdateGate } from 'ngx-liveconfig/updates';
import { ServedConfig } from './served-config';
import { ServedPolicy } from './served-policy';

/** Sits inside the gate, because a blocking gate makes the panel inert with the rest of the page. */
@Component({
  selector: 'app-reopen-shop',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @if (gate.state().isBlocking) {
      <div>
        <span class="muted">Demo only: you are the operator</span>
        <button type="button" class="quiet" (click)="policy.publish('Clear')">
          Reopen the shop
        </button>
        @if (served.problem(); as problem) {
          <p class="bad" role="alert">{{ problem }}</p>
        }
      </div>
    }
  `,
  styles: `
    div {
      display: flex;
      flex-wrap: wrap;
      align-items: baseline;
      justify-content: space-between;
      gap: 0 0.5rem;
      margin: 1.5rem 0 -0.6rem;
      padding-top: 0.8rem;
      border-top: 1px dashed var(--line);
      font-size: 0.8125rem;
    }
  `,
})
export class ReopenShop {
  protected readonly gate = inject(UpdateGate);
  protected readonly policy = inject(ServedPolicy);
  protected readonly served = inject(ServedConfig);
}
