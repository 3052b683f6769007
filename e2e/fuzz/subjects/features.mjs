// What must hold for any input to the Angular features. Each function says what became of it.
import { local, remote, World } from './app.mjs';
import { HttpErrorResponse } from '@angular/common/http';
import { TransferState } from '@angular/core';
import * as lib from 'ngx-liveconfig';
import { ErrorMessages } from 'ngx-liveconfig/errors';
import { Preferences } from 'ngx-liveconfig/preferences';
import { UpdateGate } from 'ngx-liveconfig/updates';
import { filter, firstValueFrom } from 'rxjs';
import { expect } from './expect.mjs';
import { keys } from './keys.mjs';

export * from './feature-limits.mjs';

const HOUR = 3_600_000;
const outcomeIn = ({ errors }) => (errors.length ? 'refused' : 'read');

function parsedOrText(text) {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The records that a real launch leaves, having used every feature that stores something. */
export async function storedRecords(setup) {
  const world = new World(setup);
  const busy = () => new Response('', { status: 429, headers: { 'retry-after': '60' } });
  return world.launch(async ({ get, config, refresh, readAll }) => {
    await config.ready;
    // The gate keeps a record only while its policy closes the app.
    const { routes } = world;
    const values = { update_policy: { min_version: '99' } };
    world.routes = { ...routes, http: () => Response.json({ values }) };
    await refresh();
    readAll();
    const closed = [...world.records];
    world.routes = routes;
    await refresh();
    get(lib.CrashGuard).markHealthy();
    for (world.size of [21, 22, 23]) {
      await refresh();
      if (world.size === 21) get(lib.ConfigRollback).rollback();
    }
    // A rollback removes `previous`, and a new answer removes `rejection`.
    const before = [...world.records];
    get(lib.ConfigRollback).rollback();
    get(lib.ConfigPin).pin(HOUR);
    get(lib.ConfigOverrides).set(keys.ratio, 2);
    get(lib.Experiments).force('other', 'a');
    get(UpdateGate).applyPolicy({ latest_version: '3' });
    get(UpdateGate).skipVersion();
    get(UpdateGate).snooze(HOUR);
    world.routes = { http: busy, ofrep: busy, template: busy, preferences: busy };
    get(Preferences).set(local, 5);
    get(Preferences).set(remote, 'Mine');
    await get(Preferences).reload();
    await firstValueFrom(get(Preferences).status$.pipe(filter(({ saveFailures }) => saveFailures)));
    await refresh();
    config.markStale();
    readAll();
    const signedIn = [...world.records];
    await config.setContext({});
    get(Preferences).set(remote, 'Guest');
    return Object.fromEntries([...closed, ...world.records, ...before, ...signedIn]);
  });
}

/** Whatever storage holds, the app starts, and after the longest pause it follows its backends. */
export async function records(setup, stored, isSignedIn) {
  const world = new World(setup, stored);
  world.size = 40;
  world.routes.preferences = ({ body }) => {
    const { name, device, sequence } = JSON.parse(body ?? '{"name":"","device":"","sequence":0}');
    const isWrite =
      [name, device].every((text) => typeof text === 'string') && Number.isFinite(sequence);
    if (!isWrite) world.errors.push(new Error(`A write is malformed: ${body}`));
  };
  const use = async ({ get, config, refresh, readAll }) => {
    readAll();
    await config.ready;
    await get(Preferences).reload();
    readAll();
    get(lib.ConfigRollback).rollback();
    readAll();
    await world.clock.advance(25 * HOUR);
    get(lib.ConfigPin).unpin();
    get(lib.ConfigOverrides).clearAll();
    // A request that began before the change may still be under way.
    await refresh();
    world.size = 41;
    await refresh();
    readAll();
    expect(config.get(keys.size) === 41, `The app is stuck: ${JSON.stringify(config.status())}`);
    const preferences = get(Preferences);
    for (const title of ['First', 'Second']) {
      preferences.set(local, title.length);
      preferences.set(remote, title);
      const isSet = preferences.get(local) === title.length && preferences.get(remote) === title;
      expect(isSet, 'A preference can no longer be set.');
    }
  };
  await world.launch(use, { options: isSignedIn ? {} : { context: {} } });
  return world.errors.some(({ code }) => code.startsWith('storage-')) ? 'refused' : 'read';
}

/** Text from outside this launch that is not in the client's storage. */
export async function passedOn(kind, text) {
  const world = new World('http');
  const data = parsedOrText(text);
  const { BroadcastChannel, sessionStorage } = globalThis;
  const channels = [];
  const state = new TransferState();
  if (kind === 'handover') state.set('ngx-liveconfig', data);
  if (kind === 'reload log') sessionStorage.setItem('liveconfig:reloads', text.slice(0, 1e6));
  globalThis.BroadcastChannel = class extends BroadcastChannel {
    constructor(name) {
      super(name);
      channels.push(this);
    }
  };
  const use = async ({ get, config, refresh, readAll }) => {
    if (kind !== 'handover') await config.ready;
    for (const channel of kind.endsWith('message') ? channels : [])
      channel.dispatchEvent(new MessageEvent('message', { data }));
    readAll();
    const isRead = config.get(keys.size) === 30 || get(Preferences).get(local) === 30;
    await world.clock.advance(11_000);
    await refresh();
    world.size = 41;
    await refresh();
    get(Preferences).set(local, 7);
    const isFree = config.get(keys.size) === 41 && get(Preferences).get(local) === 7;
    expect(isFree, `The app is stuck: ${JSON.stringify(config.status())}`);
    return isRead ? 'read' : 'refused';
  };
  try {
    return await world.launch(use, {
      features: [lib.withTransferState(), lib.withPolling()],
      providers: [{ provide: TransferState, useValue: state }],
    });
  } finally {
    globalThis.BroadcastChannel = BroadcastChannel;
    sessionStorage.clear();
  }
}

/** An answer with values that features read: a policy, a catalogue, experiments. */
export async function answer(text) {
  const world = new World('http');
  await world.launch(async ({ get, config, refresh, readAll }) => {
    await config.ready;
    // A later change compares the odd values with themselves, and a restart reads them from storage.
    for (const body of [text, text.replace('"Shop"', '"Store"')]) {
      world.routes.http = () => new Response(body);
      await refresh();
      readAll();
    }
    get(lib.Experiments).decline('look');
    readAll();
  });
  await world.launch(({ readAll }) => readAll());
  return outcomeIn(world);
}

export async function link(query) {
  const world = new World('http');
  globalThis.history.replaceState(null, '', `/?${query}`);
  try {
    await world.launch(async ({ config, readAll }) => {
      await config.ready;
      readAll();
    });
  } finally {
    // A relative address would inherit Chrome's mark for dangling markup, which blocks all requests.
    globalThis.history.replaceState(null, '', globalThis.location.origin);
  }
  expect(![...world.records.keys()].join().includes('overrides'), 'A link was stored.');
  return outcomeIn(world);
}

export function errorBody(text, status, isParsed) {
  const error = isParsed ? parsedOrText(text) : text;
  const world = new World('http');
  return world.launch(async ({ get, config }) => {
    await config.ready;
    get(ErrorMessages).show(new HttpErrorResponse({ error, status }));
    await world.clock.advance(0);
    const [{ code, text: shown }] = get(ErrorMessages).messages();
    expect(code.length <= 200 && shown.trim() && shown.length <= 1000, 'A message is out of size.');
    return code === 'generic' ? 'refused' : 'read';
  });
}

/** An OFREP answer that names event streams, and an event on each of them. */
export async function ofrepEvents(body, event) {
  const world = new World('ofrep');
  let streams = 0;
  const open = () => {
    const start = (controller) =>
      controller.enqueue(new TextEncoder().encode(`data: ${event}\n\n`));
    streams++;
    return new Response(new ReadableStream({ start }), {
      headers: { 'content-type': 'text/event-stream' },
    });
  };
  const { fetch } = world;
  world.routes.ofrep = () => new Response(body);
  world.fetch = async (url, init) => (init.headers?.Accept ? open() : fetch(url, init));
  const use = async ({ config, readAll }) => {
    await config.ready;
    await globalThis.navigator.locks.query();
    await world.clock.advance(1000);
    readAll();
  };
  await world.launch(use, { features: [lib.withRealtime()] });
  expect(streams <= 20, `One answer has opened ${streams} streams.`);
  return streams ? 'read' : 'refused';
}
