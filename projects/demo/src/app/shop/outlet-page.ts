import { ChangeDetectionStrategy, Component } from '@angular/core';
import { PageBanner } from './page-banner';
import { ProductGrid } from './product-grid';
import { Product } from './products';

@Component({
  selector: 'app-outlet-page',
  imports: [PageBanner, ProductGrid],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <app-page-banner
      heading="Outlet"
      text="This page is behind a flag. Turn it off while you are here, and see."
    />
    <app-product-grid [products]="seconds" />
  `,
  styles: `
    :host {
      display: grid;
      gap: 1.25rem;
    }
  `,
})
export class OutletPage {
  protected readonly seconds: readonly Product[] = [
    { name: 'Leaning vase', price: 19, shape: 'vase', glaze: '#5f8c86' },
    { name: 'Test-glaze mug', price: 9, shape: 'mug', glaze: '#bd7b7f' },
    { name: 'Odd planter', price: 14, shape: 'planter', glaze: '#d9a441' },
  ];
}
