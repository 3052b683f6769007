// An app with every feature on, with real timers, locks, channels and IndexedDB.
import { follow, streams } from './tally.mjs';
import '@angular/compiler';
import { provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import { Component, enableProdMode, ErrorHandler, inject } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, Router, RouterOutlet, withPreloading } from '@angular/router';
import { SwUpdate } from '@angular/service-worker';
import localforage from 'localforage';
import * as lib from 'ngx-liveconfig';
import { combineSources } from 'ngx-liveconfig/core';
import { ConfigDevtools, withDevtools } from 'ngx-liveconfig/devtools';
import * as errors from 'ngx-liveconfig/errors';
import { withPersistence } from 'ngx-liveconfig/persistence';
import * as preferences from 'ngx-liveconfig/preferences';
import * as router from 'ngx-liveconfig/router';
import { withServiceWorker } from 'ngx-liveconfig/service-worker';
import * as updates from 'ngx-liveconfig/updates';
import { filter, firstValueFrom, Subject } from 'rxjs';
import { ANSWERS } from '../inputs/samples.mjs';
import { expect } from './expect.mjs';
import { keys } from './keys.mjs';
import { SOURCES } from './sources.mjs';

export { tally } from './tally.mjs';

const { document } = globalThis;
const title = preferences.preference(keys.title, { scope: 'remote' });
const thrown = [];
// These outlive every app, so a subscription that one forgets keeps all of it alive.
const worker = { isEnabled: true, versionUpdates: new Subject(), unrecoverable: new Subject() };
let revision = 0;
let app;

enableProdMode();
globalThis.addEventListener('unhandledrejection', ({ reason }) => thrown.push(reason));
globalThis.fetch = async (url, { signal }) => {
  signal?.throwIfAborted();
  const route = new URL(url, document.baseURI).pathname.split('/')[1];
  if (route === 'events' || route === 'more') {
    const token = {};
    streams.add(token);
    signal.addEventListener('abort', () => streams.delete(token));
    return new Response(new ReadableStream(), { headers: { 'content-type': 'text/event-stream' } });
  }
  const http = {
    size: revision,
    flag: true,
    banner: { text: `Banner ${revision}` },
    update_policy: { latest_version: `3.${revision}` },
    error_messages: { generic: `Sorry ${revision}` },
  };
  return Response.json({ ...ANSWERS, http }[route] ?? {});
};

const Page = Component({ selector: 'app-page', template: 'Page' })(class {});
const Root = Component({
  selector: 'app-root',
  imports: [
    lib.RcIf,
    lib.RcValue,
    lib.RcVariant,
    updates.RcUpdateGate,
    errors.RcErrorToast,
    RouterOutlet,
  ],
  template: `
    <output *rcIf="keys.flag">{{ size() }}</output>
    <p *rcValue="keys.banner; let banner">{{ banner.text }} {{ title() }}</p>
    <p *rcVariant="'look'; is: 'b'">B</p>
    <router-outlet /><rc-update-gate /><rc-error-toast />
  `,
})(
  class {
    keys = keys;
    size = lib.injectConfig(keys.size);
    title = inject(preferences.Preferences).signal(title);
  },
);

// Made once, as an app's routes are: Angular's platform injector remembers each guard function.
const canActivate = [router.flagGuard(keys.flag, { leaveWhenOff: true }), updates.updateGateGuard];

function providers() {
  const source = combineSources({
    cdn: SOURCES.http('/http'),
    rules: SOURCES.template('/template'),
    flags: SOURCES.ofrep(`${globalThis.location.origin}/ofrep`),
  });

  return [
    { provide: ErrorHandler, useValue: { handleError: (error) => thrown.push(error) } },
    { provide: SwUpdate, useValue: worker },
    provideRouter(
      [{ path: '**', component: Page, canActivate }],
      withPreloading(router.PreloadEnabledRoutes),
    ),
    provideHttpClient(
      withFetch(),
      withInterceptors([errors.errorMessagesInterceptor, updates.updateGateInterceptor]),
    ),
    preferences.providePreferences({ backend: preferences.restPreferences('/preferences') }),
    lib.provideRemoteConfig(
      { source, keys, context: { id: 'ada' } },
      ...[withPersistence(), lib.withHttpClient(), lib.withPolling(), lib.withRealtime()],
      ...[lib.withPinning(), lib.withRollback(), lib.withCrashGuard(), lib.withExperiments()],
      ...[lib.withActivationWhenHidden(), router.withActivationOnNavigation()],
      ...[lib.withTransferState(), lib.withBlockingStartup(), lib.withOverrides({ enabled: true })],
      updates.withUpdateGate({ currentVersion: '2.1.0' }),
      withServiceWorker({ checkInterval: 60_000 }),
      errors.withErrorMessages({ reporter: () => undefined, duration: Infinity }),
      withDevtools({ enabled: true }),
    ),
  ];
}

const database = localforage.createInstance({ name: 'ngx-liveconfig', storeName: 'records' });
const get = (token) => app.injector.get(token);

/** Publishes and activates new values, and sees each of them in the page. */
export async function activate(count) {
  const config = get(lib.RemoteConfig);
  for (const last = revision + count; revision < last;) {
    revision++;
    // A request that was under way may have the answer before this one.
    for (let tries = 0; tries < 3 && config.get(keys.size) !== revision; tries++)
      await config.fetchAndActivate({ force: true });
    // Lets storage keep up, or its queue would grow as it never does in an app.
    if (revision % 10 === 0) await database.length();
    app.tick();
    const shown = document.querySelector('output').textContent;
    expect(shown === `${revision}`, `The page shows ${shown}, not ${revision}.`);
  }
  expect(!thrown.length, thrown[0]?.stack);
}

/** Starts the app, and has each feature open whatever it can. */
export async function start(opensPanel) {
  document.body.append(document.createElement('app-root'));
  app = await bootstrapApplication(Root, { providers: providers() });
  follow('clients', get(lib.RemoteConfig));
  const isOpen = ({ connection }) => connection === 'open';
  await firstValueFrom(get(lib.RemoteConfig).status$.pipe(filter(isOpen)));
  await get(Router).navigateByUrl('/', { replaceUrl: true });
  get(lib.ConfigPin).pin();
  get(lib.ConfigPin).unpin();
  get(lib.ConfigOverrides).set(keys.ratio, revision);
  get(preferences.Preferences).set(title, `Title ${revision}`);
  get(errors.ErrorMessages).show(new Error('Shown'));
  if (opensPanel) get(ConfigDevtools).open();
  await activate(1);
  if (opensPanel) await app.whenStable();
}

/** Ends the trial of the crash guard, which has a timer for each activation while it lasts. */
export function markHealthy() {
  get(lib.CrashGuard).markHealthy();
}

export async function restart(count, panelEvery) {
  for (let done = 0; done < count; done++) {
    // Rendering the panel takes longer than all the rest.
    await start(done % panelEvery === 0);
    app.destroy();
    app = undefined;
    await database.length();
  }
  expect(!thrown.length, thrown[0]?.stack);
}
