import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { RemoteConfig } from 'ngx-liveconfig';
import { contextOf, rememberShopper, Shopper, SHOPPERS, signedInShopper } from '../config/shoppers';
import { PanelSection } from './panel-section';

@Component({
  selector: 'app-shopper-section',
  imports: [PanelSection],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <app-panel-section heading="Shop as">
      <span data-action class="muted">Works offline too</span>
      <div role="group" aria-label="Shopper">
        @for (shopper of shoppers; track shopper.id) {
          <button
            type="button"
            [class.primary]="shopper === current()"
            [attr.aria-pressed]="shopper === current()"
            (click)="signIn(shopper)"
          >
            {{ shopper.label }}
          </button>
        }
      </div>
    </app-panel-section>
  `,
  styles: `
    div {
      display: grid;
      grid-template-columns: 1fr 1fr;
      gap: 0.3rem;
    }
    button {
      padding-inline: 0.5em;
    }
  `,
})
export class ShopperSection {
  readonly #config = inject(RemoteConfig);

  protected readonly shoppers = SHOPPERS;
  protected readonly current = signal(signedInShopper());

  protected signIn(shopper: Shopper): void {
    rememberShopper(shopper);
    this.current.set(shopper);
    void this.#config.setContext(contextOf(shopper));
  }
}
