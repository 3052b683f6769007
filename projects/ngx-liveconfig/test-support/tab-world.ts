import { createEnvironmentInjector, DOCUMENT, EnvironmentInjector, Provider } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideRemoteConfig, RemoteConfig, RemoteConfigFeature } from 'ngx-liveconfig';
import { ConfigOptions } from 'ngx-liveconfig/core';
import { World } from './world';

/** One trip through the browser's lock manager and one through its broadcast queue. */
async function roundTrip() {
  await navigator.locks.request('round-trip', () => undefined);
  const [from, to] = [new BroadcastChannel('round-trip'), new BroadcastChannel('round-trip')];
  await new Promise((resolve) => {
    to.onmessage = resolve;
    from.postMessage(0);
  });
  from.close();
  to.close();
}

/** A document and its window, with the browser's real locks and channels. */
export class FakePage extends EventTarget {
  hidden = false;
  readonly documentElement = { lang: 'en' };
  /** Makes the page deaf to other tabs, as a blocked main thread would. */
  isHung = false;
  readonly channels: BroadcastChannel[] = [];
  readonly defaultView;

  constructor(onPost: (message: { type: string }) => void) {
    super();
    const { channels } = this;
    const isHung = () => this.isHung;
    this.defaultView = Object.assign(new EventTarget(), {
      navigator: { locks: navigator.locks as unknown },
      BroadcastChannel: class extends BroadcastChannel {
        constructor(name: string) {
          super(name);
          channels.push(this);
          this.addEventListener('message', (event) => isHung() && event.stopImmediatePropagation());
        }
        override postMessage(message: { type: string }) {
          onPost(message);
          super.postMessage(message);
        }
      } as unknown,
    });
  }

  querySelector() {
    return null;
  }

  setHidden(hidden: boolean) {
    this.hidden = hidden;
    this.dispatchEvent(new Event('visibilitychange'));
  }

  /** Goes into the back-forward cache, or comes out of it. */
  transition(type: 'pagehide' | 'pageshow') {
    this.defaultView.dispatchEvent(new PageTransitionEvent(type, { persisted: true }));
  }
}

/** A device with several tabs, each an injector. Call `closeAll()` after each test. */
export class TabWorld extends World {
  /** Everything that any tab has broadcast. */
  readonly posted: { type: string }[] = [];
  private readonly injectors = new Set<EnvironmentInjector>();
  private delivered = 0;
  private seed = 1;

  /** Moves virtual time in steps, so that it never runs far ahead of the real messages. */
  async advance(by = 0, step = 1000) {
    await this.deliver();
    for (let left = by; left >= 0; left -= step) {
      await this.clock.advance(Math.min(left, step));
      if (this.delivered !== this.posted.length) await this.deliver();
    }
    await this.deliver();
  }

  /** Opens a tab without waiting for anything. */
  open(
    features: RemoteConfigFeature[],
    setup: {
      options?: Partial<ConfigOptions>;
      providers?: Provider[];
      prepare?: (page: FakePage) => void;
    } = {},
  ) {
    const page = new FakePage((message) => this.posted.push(message));
    setup.prepare?.(page);
    const random = () => (this.seed = (this.seed * 48271) % 2147483647) / 2147483647;
    const injector = createEnvironmentInjector(
      [
        provideRemoteConfig(this.options({ random, ...setup.options }), ...features),
        { provide: DOCUMENT, useValue: page },
        setup.providers ?? [],
      ],
      TestBed.inject(EnvironmentInjector),
    );
    this.injectors.add(injector);
    const close = () => this.injectors.delete(injector) && injector.destroy();
    return { page, injector, close, config: injector.get(RemoteConfig), events: this.events };
  }

  async closeAll() {
    this.injectors.forEach((injector) => injector.destroy());
    this.injectors.clear();
    await this.deliver();
  }

  /** Waits until the tabs have nothing more to say. */
  private async deliver() {
    do {
      this.delivered = this.posted.length;
      await roundTrip();
      await roundTrip();
    } while (this.delivered !== this.posted.length);
  }
}
