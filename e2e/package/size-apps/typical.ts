import { provideHttpClient } from '@angular/common/http';
import { ChangeDetectionStrategy, Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, RouterOutlet } from '@angular/router';
import { booleanKey, httpSource, provideRemoteConfig, RcIf } from 'ngx-liveconfig';
import { withPersistence } from 'ngx-liveconfig/persistence';
import { flagGuard } from 'ngx-liveconfig/router';
import { RcUpdateGate, withUpdateGate } from 'ngx-liveconfig/updates';
import { OrdersPage } from './typical-page';

const keys = { orders: booleanKey('orders', false) };

@Component({
  selector: 'app-root',
  imports: [RcIf, RcUpdateGate, RouterOutlet],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <rc-update-gate />
    <p *rcIf="keys.orders">Free delivery</p>
    <router-outlet />
  `,
})
class App {
  protected readonly keys = keys;
}

void bootstrapApplication(App, {
  providers: [
    provideHttpClient(),
    provideRouter([{ path: '', canMatch: [flagGuard(keys.orders)], component: OrdersPage }]),
    provideRemoteConfig(
      { source: httpSource('config.json'), keys },
      withPersistence(),
      withUpdateGate({ currentVersion: '1.0.0' }),
    ),
  ],
});
