import { library as rc } from './library.mjs';
import { provideLocationMocks } from '@angular/common/testing';
import { DOCUMENT, ErrorHandler } from '@angular/core';
import * as z from 'zod/mini';
import { HEARTBEAT } from './backend.mjs';

export const keys = {
  head: rc.stringKey('head', ''),
  banner: rc.jsonKey('banner', z.object({ text: z.string() }), { text: '' }),
  note: rc.stringKey('note', ''),
  offer: rc.stringKey('offer', ''),
  kill: rc.stringKey('kill', '', { activation: 'immediate' }),
  tail: rc.stringKey('tail', ''),
};
export const motto = rc.preference(rc.stringKey('motto', ''), { scope: 'remote' });

export const contextOf = ({ user, environment }) => ({
  environment,
  ...(user !== 'guest' && { id: user }),
});

function sourceFor(kind, { app, signature }) {
  const pick = (body) => body;
  const urlFor = (name) => `config/${name}?app=${app}${signature}`;
  const headers = ({ id }) => ({ 'x-user': id });
  return {
    shared: () => rc.httpSource(urlFor('all'), { pick }),
    'per-user': () => rc.httpSource(({ id }) => urlFor(id), { pick }),
    headers: () => rc.httpSource(urlFor('mine'), { pick, headers }),
    template: () => rc.templateSource(rc.httpSource(urlFor('all'))),
  }[kind]();
}

/** The providers of an app with every feature that the setup allows. */
export function appProviders(tab, onError) {
  const { setup, clock, chance, network, localDisk, durableDisk } = tab.world;
  const { online$ } = network;
  // As an interceptor would add it. In the address, it would keep environments apart by itself.
  const fetch = (url, init) =>
    network.fetch(url.startsWith('/') ? url : tab.visitor.base + url, {
      ...init,
      headers: { ...init.headers, 'x-environment': tab.visitor.environment },
    });
  const isGone = () => tab.isGone;
  const durable = durableDisk.asynchronous(isGone);
  const stream = rc.sseChannel('/events', { fetch, idleTimeout: HEARTBEAT * 1.2 });
  const features = [
    setup.storage === 'persistence' && rc.withPersistence({ instance: durable }),
    setup.updates.includes('realtime') && rc.withRealtime(stream),
    setup.updates.includes('polling') && rc.withPolling({ interval: 45_000 }),
    setup.activation === 'when-hidden' && rc.withActivationWhenHidden(),
    rc.withExperiments({ enrolment: setup.enrolment }),
    rc.withPinning(),
    rc.withRollback(),
    rc.withCrashGuard(),
    rc.withOverrides({ enabled: true }),
    rc.withUpdateGate({ currentVersion: '1.0.0', snoozeDuration: 60_000 }),
    rc.withErrorMessages(),
    // No public member tells a guest's installation id.
    { ɵplugin: (engine) => void (tab.askerId = () => engine.context().id) },
  ];
  const options = {
    source: sourceFor(setup.source, tab.visitor),
    keys,
    context: contextOf(tab.visitor),
    storage: setup.storage === 'synchronous' ? localDisk.synchronous(isGone) : durable,
    activation: setup.activation === 'when-hidden' ? undefined : setup.activation,
    minimumFetchInterval: setup.minimumFetchInterval,
    scheduler: clock,
    // The faults are meant, and their warnings would bury a failure's report.
    logger: { warn() {} },
    random: chance.client.next,
    online$,
    fetch,
  };
  return [
    { provide: DOCUMENT, useValue: tab.document },
    { provide: ErrorHandler, useValue: { handleError: onError } },
    provideLocationMocks(),
    rc.provideRemoteConfig(options, ...features.filter(Boolean)),
    rc.providePreferences({ backend: rc.restPreferences('/preferences') }),
  ];
}
