import { ChangeDetectionStrategy, Component, computed, inject, linkedSignal } from '@angular/core';
import { RcValue } from 'ngx-liveconfig';
import { Preferences } from 'ngx-liveconfig/preferences';
import { keys } from '../config/keys';
import { shopPreferences } from '../settings/shop-preferences';
import { PageBanner } from './page-banner';
import { ProductGrid } from './product-grid';
import { Product, PRODUCTS } from './products';

const ORDERS = {
  featured: () => 0,
  price: (a: Product, b: Product) => a.price - b.price,
  name: (a: Product, b: Product) => a.name.localeCompare(b.name),
};

@Component({
  selector: 'app-shop-page',
  imports: [PageBanner, ProductGrid, RcValue],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <app-page-banner
      *rcValue="keys.banner as banner; loading: placeholder"
      [heading]="banner.title"
      [text]="banner.text"
    />
    <ng-template #placeholder><div class="placeholder"></div></ng-template>

    <div class="bar">
      <h2>Stoneware</h2>
      <span class="muted">Page {{ page() }} of {{ pageCount() }}</span>
      <button
        type="button"
        aria-label="Previous page"
        [disabled]="page() === 1"
        (click)="page.set(page() - 1)"
      >
        ‹
      </button>
      <button
        type="button"
        aria-label="Next page"
        [disabled]="page() === pageCount()"
        (click)="page.set(page() + 1)"
      >
        ›
      </button>
    </div>
    <app-product-grid [products]="products()" />
  `,
  styles: `
    .placeholder {
      height: 10.5rem;
    }
    .bar {
      display: flex;
      align-items: center;
      gap: 0.5rem;
      margin: 1.25rem 0 0.75rem;
      font-size: 0.875rem;
    }
    h2 {
      flex: 1;
      font-size: 1.2rem;
    }
    button {
      width: 2rem;
      height: 2rem;
      padding: 0;
    }
  `,
})
export class ShopPage {
  readonly #preferences = inject(Preferences);
  // Until the shopper has chosen, this is the config's `page_size`.
  readonly #pageSize = this.#preferences.signal(shopPreferences.pageSize);
  readonly #order = this.#preferences.signal(shopPreferences.order);
  readonly #sorted = computed(() => [...PRODUCTS].sort(ORDERS[this.#order()]));

  protected readonly keys = keys;
  protected readonly page = linkedSignal({ source: this.#pageSize, computation: () => 1 });
  protected readonly pageCount = computed(() => Math.ceil(PRODUCTS.length / this.#pageSize()));
  protected readonly products = computed(() =>
    this.#sorted().slice((this.page() - 1) * this.#pageSize(), this.page() * this.#pageSize()),
  );
}
