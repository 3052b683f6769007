import { Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, RouterOutlet } from '@angular/router';
import { booleanKey, httpSource, provideRemoteConfig, RcIf } from 'ngx-liveconfig';
import { withDevtools } from 'ngx-liveconfig/devtools';
import { flagGuard } from 'ngx-liveconfig/router';
import { RcUpdateGate, updateGateGuard, withUpdateGate } from 'ngx-liveconfig/updates';

const keys = { newCheckout: booleanKey('new_checkout', false) };

@Component({ selector: 'app-orders', template: 'Orders page' })
class Orders {}

@Component({ selector: 'app-away', template: 'Away page' })
class Away {}

@Component({
  selector: 'app-root',
  imports: [RcIf, RcUpdateGate, RouterOutlet],
  template: '<rc-update-gate /><p *rcIf="keys.newCheckout">New checkout</p><router-outlet />',
})
class App {
  protected readonly keys = keys;
}

void bootstrapApplication(App, {
  providers: [
    provideRouter([
      { path: 'away', component: Away },
      {
        path: '',
        canActivate: [
          updateGateGuard,
          flagGuard(keys.newCheckout, { redirectTo: '/away', leaveWhenOff: true }),
        ],
        component: Orders,
      },
    ]),
    provideRemoteConfig(
      { source: httpSource('config.json'), keys },
      withUpdateGate({ currentVersion: '1.0.0' }),
      withDevtools({ enabled: true }),
    ),
  ],
});
