import './libraries.mjs';
import assert from 'node:assert/strict';
import { provideLocationMocks } from '@angular/common/testing';
import { DOCUMENT, ErrorHandler } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { Backend } from './backend.mjs';
import {
  asynchronousStorage,
  createDocument,
  createLocks,
  synchronousStorage,
} from './browser.mjs';
import { Clock } from './clock.mjs';

/** Each kind of storage at each base href. */
export const SETUPS = ['synchronous', 'asynchronous', 'persistence'].flatMap((storage) =>
  ['/', '/shop/'].map((baseHref) => ({ storage, baseHref, title: `${storage} at ${baseHref}` })),
);

/** One browser profile and its backend, for the length of a test. */
export class World {
  clock = new Clock();
  backend = new Backend(this.clock);
  #setup;
  #local = synchronousStorage();
  #durable = asynchronousStorage(this.clock);
  #locks = createLocks();
  #apps = [];
  #faults = [];
  #seed = 1;

  constructor(test, setup) {
    this.#setup = setup;
    // This is where `withPersistence()` keeps its copies.
    Object.defineProperty(globalThis, 'localStorage', { value: this.#local, configurable: true });
    test.after(() => this.#apps.forEach((app) => app.destroyed || app.destroy()));
  }

  /**
   * Opens a tab on a version of the library, and lets it start. `describeApp` gets that version and
   * the world, and returns the client's options, with `features` and `providers`. `onCreate` gets the tab before
   * any time passes.
   */
  async open(rc, describeApp, onCreate) {
    const { features = [], providers = [], ...options } = describeApp(rc, this);
    const { storage, baseHref } = this.#setup;
    const document = createDocument({ baseHref, locks: this.#locks, localStorage: this.#local });
    const app = await createApplication({
      providers: [
        { provide: DOCUMENT, useValue: document },
        { provide: ErrorHandler, useValue: { handleError: (error) => this.#faults.push(error) } },
        provideLocationMocks(),
        rc.provideRemoteConfig(
          {
            source: rc.httpSource('config.json', { headers: ({ id }) => ({ 'X-User': id }) }),
            storage: { synchronous: this.#local, asynchronous: this.#durable }[storage],
            scheduler: this.clock,
            fetch: this.backend.fetch,
            // It runs on across launches, so an installation id that is made anew differs.
            random: () => (this.#seed = (this.#seed * 48_271) % 0x7fffffff) / 0x7fffffff,
            ...options,
          },
          ...(storage === 'persistence' ? [rc.withPersistence({ instance: this.#durable })] : []),
          ...features,
        ),
        providers,
      ],
    });
    this.#apps.push(app);
    const config = app.injector.get(rc.RemoteConfig);
    config.events$.subscribe(({ type, error }) => {
      if (type === 'storage-issue') this.#faults.push(error);
    });
    const fetch = () => this.clock.settle(config.fetch({ force: true }));
    const tab = {
      rc,
      config,
      fetch,
      service: (name) => app.injector.get(rc[name]),
      /** The id that the default source is asked with. */
      id: async () => {
        this.backend.requests.length = 0;
        await fetch();
        return this.backend.requests[0].get('X-User');
      },
      close: async () => {
        await this.clock.advance(1000);
        document.defaultView.dispatchEvent(new Event('pagehide'));
        app.destroy();
        await this.clock.advance(100);
      },
    };
    onCreate?.(tab);
    await this.clock.settle(config.ready);
    return tab;
  }

  /** No tab so far has had a `storage-issue` event or an uncaught error. */
  assertNoFaults() {
    assert.deepEqual(this.#faults.map(String), []);
  }
}
