import { AsyncPipe } from '@angular/common';
import { ApplicationRef, ChangeDetectionStrategy, Component } from '@angular/core';
import { Directive, effect, inject, InjectionToken, Injector } from '@angular/core';
import { ViewContainerRef } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { booleanKey, injectConfig, provideRemoteConfig, RcIf, RemoteConfig } from 'ngx-liveconfig';
import { ConfigKey } from 'ngx-liveconfig/core';
import { tap } from 'rxjs';
import { flagNames } from './flag-names';

const KEY = new InjectionToken<ConfigKey<boolean>>('KEY');
const counts = { notifications: 0, views: 0 };

@Directive()
class Row {
  protected readonly key = inject(KEY);

  /** Angular calls this each time that it runs the row's template. */
  protected countView(): string {
    counts.views++;
    return '';
  }
}

@Component({
  selector: 'app-signal-row',
  template: '{{ countView() }}{{ isOn() ? "on" : "off" }}',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class SignalRow extends Row {
  protected readonly isOn = injectConfig(this.key);
  protected readonly listener = effect(() => (this.isOn(), counts.notifications++));
}

@Component({
  selector: 'app-async-row',
  imports: [AsyncPipe],
  template: '{{ countView() }}{{ (isOn$ | async) ? "on" : "off" }}',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class AsyncRow extends Row {
  protected readonly isOn$ = inject(RemoteConfig)
    .select(this.key)
    .pipe(tap(() => counts.notifications++));
}

@Directive({ selector: '[appBranch]' })
class Branch {
  constructor() {
    counts.notifications++;
  }
}

@Component({
  selector: 'app-if-row',
  imports: [RcIf, Branch],
  template: `{{ countView() }}<b *rcIf="key; else off" appBranch>on</b>
    <ng-template #off><b appBranch>off</b></ng-template>`,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class IfRow extends Row {}

@Component({ selector: 'app-list', template: '', changeDetection: ChangeDetectionStrategy.OnPush })
class List {
  readonly rows = inject(ViewContainerRef);
}

const ROWS = { 'injectConfig()': SignalRow, 'select() | async': AsyncRow, '*rcIf': IfRow };

let app: ApplicationRef;
let values: Record<string, boolean>;

/** Shows a component for each key. */
export async function show(binding: keyof typeof ROWS, count: number) {
  const keys = flagNames(count).map((name) => booleanKey(name, false));
  values = Object.fromEntries(keys.map(({ name }) => [name, false]));
  const source = { fetch: async () => ({ values }) };
  app = await createApplication({
    providers: [provideRemoteConfig({ source, keys, activation: 'manual' })],
  });
  const { rows } = app.bootstrap(
    List,
    document.body.appendChild(document.createElement('p')),
  ).instance;
  for (const key of keys) {
    const injector = Injector.create({ providers: [{ provide: KEY, useValue: key }] });
    rows.createComponent<Row>(ROWS[binding], { injector });
  }
  await app.injector.get(RemoteConfig).fetchAndActivate();
  await app.whenStable();
}

/** Turns one flag on. Counts from its fetch, and times its activation and the rendering. */
export async function turnOn(index: number) {
  const config = app.injector.get(RemoteConfig);
  Object.assign(counts, { notifications: 0, views: 0 });
  values[`flag_${index}`] = true;
  await config.fetch();
  await app.whenStable();
  const start = performance.now();
  config.activate();
  app.tick();
  const time = performance.now() - start;
  await app.whenStable();
  const rows = [...document.querySelectorAll('p ~ *')];
  const rowsOn = rows.flatMap((row, n) => (row.textContent?.trim() === 'on' ? [n] : []));
  return { ...counts, time, rowsOn };
}
