import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { RemoteConfig } from 'ngx-liveconfig';
// The test writes these two: the guide's sample, and a list of the package's entry points.
import { entries } from './written/entries';
import { Catalogue, providers } from './written/guide';

@Component({
  selector: 'app-root',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <p>Page size: {{ catalogue.pageSize() }}</p>
    <p>Origin: {{ config.status().origin }}</p>
  `,
})
class App {
  readonly catalogue = inject(Catalogue);
  readonly config = inject(RemoteConfig);
}

void bootstrapApplication(App, { providers }).then((app) =>
  Object.assign(window, { app, entries, config: app.injector.get(RemoteConfig) }),
);
