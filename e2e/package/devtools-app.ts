import { Component, inject, provideZoneChangeDetection } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import {
  booleanKey,
  httpSource,
  injectConfig,
  numberKey,
  provideRemoteConfig,
  withOverrides,
  withPinning,
  withRollback,
} from 'ngx-liveconfig';
import { ConfigDevtools, withDevtools } from 'ngx-liveconfig/devtools';
import { templateSource } from 'ngx-liveconfig/targeting';

const size = numberKey('size', 1, { max: 10 });
const checkout = booleanKey('new_checkout', false);
const query = new URLSearchParams(location.search);

@Component({
  selector: 'app-root',
  template: `
    <h1>Size {{ size() }}, {{ devtools.isOpen() ? 'open' : 'closed' }}</h1>
    <button (click)="devtools.open()">Inspect</button>
  `,
})
class App {
  protected readonly size = injectConfig(size);
  protected readonly devtools = inject(ConfigDevtools);
}

async function start(): Promise<void> {
  if (query.has('zone')) await import('zone.js');
  await bootstrapApplication(App, {
    providers: [
      query.has('zone') ? provideZoneChangeDetection() : [],
      provideRemoteConfig(
        {
          source: templateSource(httpSource('config.json')),
          keys: [size, checkout],
          context: { id: 'user-1', country: 'DE' },
          activation: 'manual',
        },
        withOverrides({ enabled: true }),
        withPinning(),
        withRollback(),
        withDevtools(query.has('default') ? {} : { enabled: true }),
      ),
    ],
  });
}

void start();
