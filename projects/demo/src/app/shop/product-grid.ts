import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { injectConfig, injectVariant } from 'ngx-liveconfig';
import { Preferences } from 'ngx-liveconfig/preferences';
import { keys } from '../config/keys';
import { shopPreferences } from '../settings/shop-preferences';
import { Bag } from './bag';
import { PotDrawing } from './pot-drawing';
import { Product } from './products';

@Component({
  selector: 'app-product-grid',
  imports: [PotDrawing],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <ul aria-label="Products">
      @for (product of products(); track product.name) {
        <li>
          <div class="picture" [style.color]="product.glaze">
            <app-pot-drawing [shape]="product.shape" />
          </div>
          <div class="label">
            <p>
              <strong>{{ product.name }}</strong>
              @if (!hidesPrices()) {
                <span class="muted">€{{ product.price }}</span>
              }
            </p>
            <button
              type="button"
              [class.primary]="variant() === 'bold'"
              [attr.aria-label]="addLabel() + ' ' + product.name"
              (click)="bag.add(product)"
            >
              {{ addLabel() }}
            </button>
          </div>
        </li>
      }
    </ul>
  `,
  styles: `
    ul {
      display: grid;
      grid-template-columns: repeat(3, minmax(0, 1fr));
      gap: 1rem;
      list-style: none;
    }
    li {
      overflow: hidden;
      border: 1px solid var(--line);
      border-radius: 1rem;
      background: var(--surface);
    }
    .picture {
      height: 9.25rem;
      padding: 0.75rem 0 0.4rem;
      background: color-mix(in srgb, currentColor 17%, var(--surface));
    }
    .label {
      display: flex;
      align-items: center;
      justify-content: space-between;
      gap: 0.25rem;
      padding: 0.6rem 0.8rem;
      font-size: 0.875rem;
    }
    strong {
      display: block;
      font-weight: 600;
    }
    button {
      padding: 0.3rem 0.7rem;
    }
    button:not(.primary) {
      color: var(--accent);
    }
    @media (width < 40rem) {
      ul {
        grid-template-columns: repeat(2, minmax(0, 1fr));
        gap: 0.6rem;
      }
      .label {
        padding: 0.6rem;
        font-size: 0.8125rem;
      }
      button {
        padding-inline: 0.5rem;
      }
    }
  `,
})
export class ProductGrid {
  protected readonly bag = inject(Bag);
  protected readonly hidesPrices = inject(Preferences).signal(shopPreferences.hidePrices);
  // An experiment can set a value, and code can ask for its variant. Either read is an exposure.
  protected readonly addLabel = injectConfig(keys.addLabel);
  protected readonly variant = injectVariant('add-button');

  readonly products = input.required<readonly Product[]>();
}
