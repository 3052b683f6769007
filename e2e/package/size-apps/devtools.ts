import { Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, RouterOutlet } from '@angular/router';
import { httpSource, provideRemoteConfig, withOverrides } from 'ngx-liveconfig';
import { withDevtools } from 'ngx-liveconfig/devtools';

@Component({
  selector: 'app-root',
  imports: [RouterOutlet],
  template: '<p>New checkout</p><router-outlet />',
})
class App {}

void bootstrapApplication(App, {
  providers: [
    provideRouter([]),
    provideRemoteConfig({ source: httpSource('/config.json') }, withOverrides(), withDevtools()),
  ],
});
