import { isPlatformBrowser } from '@angular/common';
import { inject, PLATFORM_ID } from '@angular/core';
import { RemoteConfigFeature } from 'ngx-liveconfig';
import { ConfigError, ConfigStorage } from 'ngx-liveconfig/core';
import { mirroredStorage } from './mirrored-storage';

/** Options of {@link withPersistence}. */
export interface PersistenceOptions {
  /** A localforage instance of the app's own, or any other store. Default: one that loads lazily. */
  readonly instance?: ConfigStorage;
  /** The longest record, in characters, that is copied to `localStorage`. Default: 262,144. */
  readonly mirrorLimit?: number;
}

// localforage never lets go of an instance, so all apps of a page share one. No server gets here.
let shared: ConfigStorage | undefined;

async function openLocalforage(): Promise<ConfigStorage> {
  const { default: localforage } = await import('localforage');
  return (shared ??= localforage.createInstance({ name: 'ngx-liveconfig', storeName: 'records' }));
}

/**
 * Keeps the config between launches in IndexedDB. Small records are also copied to `localStorage`,
 * so that the first render after a reload shows cached values. Does nothing on the server.
 */
export function withPersistence(options: PersistenceOptions = {}): RemoteConfigFeature {
  const { instance, mirrorLimit = 262_144 } = options;
  return {
    ɵconfigure({ storage }) {
      if ((typeof ngDevMode === 'undefined' || ngDevMode) && storage) {
        throw new ConfigError(
          'invalid-option',
          'withPersistence() would replace the option "storage". Remove one of them, or pass the ' +
            'store as withPersistence({ instance }).',
        );
      }
      return isPlatformBrowser(inject(PLATFORM_ID))
        ? { storage: mirroredStorage(async () => instance ?? openLocalforage(), mirrorLimit) }
        : {};
    },
  };
}
