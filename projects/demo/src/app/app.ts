import { ChangeDetectionStrategy, Component } from '@angular/core';
import { RouterOutlet } from '@angular/router';
import { injectConfig } from 'ngx-liveconfig';
import { RcErrorToast } from 'ngx-liveconfig/errors';
import { RcUpdateGate } from 'ngx-liveconfig/updates';
import { keys } from './config/keys';
import { ConfigPanel } from './panel/config-panel';
import { ReopenShop } from './panel/reopen-shop';
import { CheckoutBar } from './shop/checkout-bar';
import { NoticeBar } from './shop/notice-bar';
import { ShopHeader } from './shop/shop-header';

@Component({
  selector: 'app-root',
  imports: [
    CheckoutBar,
    ConfigPanel,
    NoticeBar,
    RcErrorToast,
    RcUpdateGate,
    ReopenShop,
    RouterOutlet,
    ShopHeader,
  ],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { '[attr.data-theme]': 'theme()' },
  template: `
    <rc-update-gate><app-reopen-shop /></rc-update-gate>
    <div class="shop">
      <app-shop-header />
      <main>
        <app-notice-bar />
        <router-outlet />
      </main>
      <app-checkout-bar />
    </div>
    <app-config-panel />
    <rc-error-toast />
  `,
  styles: `
    :host {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
    }
    rc-update-gate {
      grid-column: 1 / -1;
      --rc-update-accent: var(--accent);
      --rc-update-surface: var(--surface);
      --rc-update-text: var(--text);
    }
    rc-error-toast {
      --rc-error-surface: var(--text);
      --rc-error-text: var(--surface);
      --rc-error-accent: light-dark(#ffa69c, #a82218);
    }
    .shop {
      display: flex;
      flex-direction: column;
      width: 100%;
      max-width: 68rem;
      min-height: 100dvh;
      margin: 0 auto;
      padding: 0 clamp(1rem, 3vw, 2.5rem);
    }
    main {
      flex: 1;
    }
    @media (width >= 60rem) {
      /* Each column scrolls by itself, since the page's scrollbar would stand beside the panel's. */
      :host {
        grid-template: auto minmax(0, 1fr) / minmax(0, 1fr) 27rem;
        height: calc(100dvh - var(--rc-devtools-height, 0px));
      }
      rc-error-toast {
        --rc-error-offset: 5.5rem;
      }
      .shop,
      app-config-panel {
        position: relative;
        grid-row: 2;
        overflow-y: auto;
      }
      .shop {
        max-width: none;
        min-height: 0;
        padding-inline: max(clamp(1rem, 3vw, 2.5rem), (100% - 63rem) / 2);
      }
    }
  `,
})
export class App {
  protected readonly theme = injectConfig(keys.theme);
}
