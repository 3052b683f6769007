// An app with every feature that parses something, on a clock, a network and storage of its own.
import '@angular/compiler';
import { ErrorHandler } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import * as lib from 'ngx-liveconfig';
import { combineSources } from 'ngx-liveconfig/core';
import { ErrorMessages, withErrorMessages } from 'ngx-liveconfig/errors';
import {
  preference,
  Preferences,
  providePreferences,
  restPreferences,
} from 'ngx-liveconfig/preferences';
import { UpdateGate, withUpdateGate } from 'ngx-liveconfig/updates';
import { VirtualClock } from '../../../projects/ngx-liveconfig/test-support/virtual-clock';
import { ANSWERS, CATALOGUE, EXPERIMENTS, VALUES } from '../inputs/samples.mjs';
import { expect, expectClearError, expectTypes } from './expect.mjs';
import { expectSound, keys } from './keys.mjs';
import { SOURCES } from './sources.mjs';

export const local = preference(keys.size);
export const remote = preference(keys.title, { scope: 'remote' });

const SETUPS = {
  http: () => lib.httpSource('/http', { pick: (body) => body }),
  ofrep: () => SOURCES.ofrep('/ofrep'),
  combined: () =>
    combineSources({ flags: SOURCES.ofrep('/ofrep'), rules: SOURCES.template('/template') }),
};

const uncaught = [];
globalThis.addEventListener('error', ({ error }) => uncaught.push(error));
globalThis.addEventListener('unhandledrejection', ({ reason }) => uncaught.push(reason));

/** One device and its backends. */
export class World {
  clock = new VirtualClock();
  /** What the backends give as `size`. */
  size = 20;
  /** Answers by the first part of the path, in place of the usual ones. */
  routes = {};
  errors = [];

  constructor(setup, records = {}) {
    this.setup = setup;
    this.records = new Map(Object.entries(records));
  }

  #usual(route) {
    const values = { ...VALUES, update_policy: { latest_version: '3' }, error_messages: CATALOGUE };
    const http = { values, version: this.size, meta: { experiments: EXPERIMENTS } };
    const answer = { ...ANSWERS, http, preferences: { title: 'Loaded' } }[route];
    const text = JSON.stringify(answer).replace(/(?<=:"?)20\b(?![.-])/g, this.size);
    return new Response(text, { headers: { etag: `"${this.size}"` } });
  }

  fetch = async (url, init) => {
    // As a real `fetch` does, this refuses a header that cannot be sent.
    const route = new URL(new Request(url, init).url).pathname.split('/')[1];
    return this.routes[route]?.(init) ?? this.#usual(route);
  };

  /** Runs `use` in a launch of the app, and fails if anything is thrown or an error is unclear. */
  async launch(use, { features = [], providers = [], options } = {}) {
    const { records, clock } = this;
    uncaught.length = 0;
    // Event streams use the global one, and a mutated URL must not reach any network.
    globalThis.fetch = this.fetch;
    const app = await createApplication({
      providers: [
        { provide: ErrorHandler, useValue: { handleError: (error) => uncaught.push(error) } },
        lib.provideRemoteConfig(
          {
            source: SETUPS[this.setup](),
            keys,
            context: { id: 'ada', platform: 'web' },
            scheduler: clock,
            random: () => 0.5,
            logger: { warn: (_, { error }) => this.errors.push(error) },
            storage: {
              getItem: (name) => records.get(name),
              setItem: (name, text) => records.set(name, text),
              removeItem: (name) => records.delete(name),
            },
            ...options,
          },
          lib.withOverrides({ enabled: true, fromLink: true }),
          ...[lib.withPinning(), lib.withRollback(), lib.withCrashGuard(), lib.withExperiments()],
          withUpdateGate({ currentVersion: '2.1.0' }),
          withErrorMessages({ prefix: 'error_', showServerText: true }),
          ...features,
        ),
        providePreferences({ backend: restPreferences('/preferences') }),
        providers,
      ],
    });
    const get = (token) => app.injector.get(token);
    const config = get(lib.RemoteConfig);
    /** Fetches as an app would, and waits for whatever follows at once. */
    const refresh = async () => {
      const result = await config.fetch({ force: true });
      await clock.advance(0);
      return result;
    };
    try {
      return await use({ get, config, refresh, readAll: () => readAll(get) });
    } finally {
      app.destroy();
      await clock.advance(0);
      expect(!uncaught.length, `Thrown: ${uncaught[0]?.stack ?? uncaught[0]}`);
      this.errors.forEach(expectClearError);
    }
  }
}

function readAll(get) {
  expectSound(get(lib.RemoteConfig));
  expectTypes(get(UpdateGate).state(), 'string', 'title', 'message', 'notes');
  for (const state of get(lib.Experiments).all())
    expectTypes(state, 'string', 'variant', 'assigned');
  const preferences = get(Preferences);
  expectTypes({ local: preferences.get(local) }, 'number', 'local');
  expectTypes({ remote: preferences.get(remote) }, 'string', 'remote');
  for (const code of ['SOLD_OUT', 'BROKEN', 'constructor', '__proto__']) {
    const text = get(ErrorMessages).textOf({ code, params: { left: 2 } });
    expect(text.trim() && text.length <= 1000, `The message for ${code} is empty or too long.`);
  }
}
