import { isPlatformBrowser } from '@angular/common';
import { inject, PLATFORM_ID } from '@angular/core';
import { RemoteConfigFeature } from 'ngx-liveconfig';
import { ConfigError, ConfigStorage } from 'ngx-liveconfig/core';
import { durableStorage } from './durable-storage';
import { mirroredStorage } from './mirrored-storage';

/** Options of {@link withPersistence}. */
export interface PersistenceOptions {
  /** A localforage instance of the app's own, or any other store. Default: IndexedDB. */
  readonly instance?: ConfigStorage;
  /** The longest record, in characters, that is copied to `localStorage`. Default: 262,144. */
  readonly mirrorLimit?: number;
}

/**
 * Keeps the config between launches in IndexedDB. Small records are also copied to `localStorage`,
 * so that the first render after a reload shows cached values. Does nothing on the server.
 */
export function withPersistence(options: PersistenceOptions = {}): RemoteConfigFeature {
  const { instance = durableStorage, mirrorLimit = 262_144 } = options;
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
        ? { storage: mirroredStorage(instance, mirrorLimit) }
        : {};
    },
  };
}
