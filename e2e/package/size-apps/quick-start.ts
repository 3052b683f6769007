import { Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, RouterOutlet } from '@angular/router';
import { booleanKey, httpSource, provideRemoteConfig, RcIf } from 'ngx-liveconfig';
import { withPersistence } from 'ngx-liveconfig/persistence';

const keys = { newCheckout: booleanKey('new_checkout', false) };

@Component({
  selector: 'app-root',
  imports: [RouterOutlet, RcIf],
  template: '<p *rcIf="keys.newCheckout">New checkout</p><router-outlet />',
})
class App {
  protected readonly keys = keys;
}

void bootstrapApplication(App, {
  providers: [
    provideRouter([]),
    provideRemoteConfig({ source: httpSource('config.json'), keys }, withPersistence()),
  ],
});
