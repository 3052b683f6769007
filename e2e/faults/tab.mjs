import { library as rc } from './library.mjs';
import { APP_BOOTSTRAP_LISTENER } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { appProviders, contextOf } from './app.mjs';
import { ownerOf } from './owner.mjs';
import { watchReaders } from './readers.mjs';

/** The one error that an app's handler is meant to get. */
export const APP_CRASH = new Error('The app has crashed on purpose.');

/** One launch of the app. */
export class Tab {
  isGone = false;
  releases = [];

  constructor(world, name, visitor) {
    Object.assign(this, { world, name, visitor, document: world.createDocument(visitor.base) });
  }

  get owner() {
    return ownerOf(this.world.setup.source, this.visitor);
  }

  async open() {
    const onError = (error) => error === APP_CRASH || this.world.fail('no throw', error);
    this.app = await createApplication({ providers: appProviders(this, onError) });
    const { injector } = this.app;
    this.config = injector.get(rc.RemoteConfig);
    this.preferences = injector.get(rc.Preferences);
    this.gate = injector.get(rc.UpdateGate);
    this.errorMessages = injector.get(rc.ErrorMessages);
    this.check = watchReaders(this);
    // Angular calls these when the root component is up, and this app has none.
    for (const listener of injector.get(APP_BOOTSTRAP_LISTENER)) listener();
    return this;
  }

  get(token) {
    return this.app.injector.get(token);
  }

  /** Changes the user or the environment. */
  become(change) {
    this.visitor = { ...this.visitor, ...change };
    void this.config.setContext(contextOf(this.visitor));
  }

  setHidden(isHidden) {
    if (this.document.hidden === isHidden) return;
    this.document.hidden = isHidden;
    this.document.dispatchEvent(new Event('visibilitychange'));
  }

  /** A killed tab gets no last word with storage. */
  close({ isKilled = false } = {}) {
    if (!isKilled) this.document.defaultView.dispatchEvent(new Event('pagehide'));
    this.isGone = true;
    this.world.withoutLocalStorage(() => this.app.destroy());
  }
}
