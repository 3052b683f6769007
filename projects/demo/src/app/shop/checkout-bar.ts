import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { injectConfig, RcIf } from 'ngx-liveconfig';
import { keys } from '../config/keys';
import { Bag } from './bag';
import { Notice } from './notice';

@Component({
  selector: 'app-checkout-bar',
  imports: [RcIf],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { role: 'region', 'aria-label': 'Checkout' },
  template: `
    <p aria-live="polite">
      <strong [class.bad]="!canPay()">{{ canPay() ? 'Your bag' : 'Payments are paused' }}</strong>
      <span class="muted">{{ summary() }}</span>
    </p>
    <input aria-label="Gift note" placeholder="Add a gift note" />
    <button
      *rcIf="keys.newCheckout; else classic; loading: placeholder"
      type="button"
      class="primary"
      [disabled]="!canPay()"
      (click)="pay()"
    >
      Pay in one tap
    </button>
    <ng-template #classic>
      <button type="button" [disabled]="!canPay()" (click)="pay()">Go to checkout</button>
    </ng-template>
    <ng-template #placeholder><div class="placeholder"></div></ng-template>
  `,
  styles: `
    :host {
      position: sticky;
      bottom: 1rem;
      display: flex;
      flex-wrap: wrap;
      align-items: center;
      gap: 0.75rem;
      margin: 1.25rem 0 1rem;
      padding: 0.7rem 0.8rem 0.7rem 1.1rem;
      border: 1px solid var(--line);
      border-radius: 1rem;
      background: var(--surface);
      box-shadow: 0 0.4rem 1.5rem #0000001a;
      font-size: 0.875rem;
    }
    p {
      display: grid;
      flex: 1;
    }
    input {
      width: 14rem;
      height: 2.5rem;
      padding: 0 0.8rem;
      border: 1px solid var(--line);
      border-radius: 0.6rem;
      background: var(--page);
      color: inherit;
      font: inherit;
    }
    input::placeholder {
      color: var(--muted);
    }
    @media (width < 36rem) {
      input {
        order: 1;
        width: 100%;
      }
    }
    strong {
      font-weight: 600;
    }
    button,
    .placeholder {
      flex: none;
      width: 9rem;
      height: 2.5rem;
    }
  `,
})
export class CheckoutBar {
  readonly #bag = inject(Bag);
  readonly #notice = inject(Notice);

  protected readonly keys = keys;
  protected readonly canPay = injectConfig(keys.payments);
  protected readonly summary = computed(() => {
    const count = this.#bag.count();
    return count ? `${count} ${count === 1 ? 'piece' : 'pieces'}, €${this.#bag.total()}` : 'Empty';
  });

  protected pay(): void {
    this.#notice.show(
      this.#bag.count()
        ? 'Thank you. This is a demo, so nothing was charged.'
        : 'Add a piece to your bag first.',
    );
    this.#bag.empty();
  }
}
