import { Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { booleanKey, httpSource, provideRemoteConfig, RcIf } from 'ngx-liveconfig';
import { RcUpdateGate, withUpdateGate } from 'ngx-liveconfig/gate';
import { withPersistence } from 'ngx-liveconfig/persistence';

const keys = { newCheckout: booleanKey('new_checkout', false) };

@Component({
  selector: 'app-root',
  imports: [RcIf, RcUpdateGate],
  template: '<rc-update-gate /><p *rcIf="keys.newCheckout">New checkout</p>',
})
class App {
  protected readonly keys = keys;
}

void bootstrapApplication(App, {
  providers: [
    provideRemoteConfig(
      { source: httpSource('config.json'), keys },
      withPersistence(),
      withUpdateGate({ currentVersion: '1.0.0' }),
    ),
  ],
});
