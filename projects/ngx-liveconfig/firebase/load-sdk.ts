import type { FirebaseApp } from 'firebase/app';
import type * as RemoteConfigModule from 'firebase/remote-config';
import { ConfigError } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { fromSdkError } from './sdk-error';

/** The app's own instance, from the Firebase SDK or from AngularFire. */
export type FirebaseInstance = FirebaseApp | RemoteConfigModule.RemoteConfig;

export type InstanceOption =
  | FirebaseInstance
  | PromiseLike<FirebaseInstance>
  | (() => FirebaseInstance | PromiseLike<FirebaseInstance>);

/** The SDK's functions, and the instance that they work on. */
export interface Sdk {
  readonly api: typeof RemoteConfigModule;
  readonly instance: RemoteConfigModule.RemoteConfig;
}

async function loadSdk(option?: InstanceOption): Promise<Sdk> {
  const [api, given] = await Promise.all([
    import('firebase/remote-config').catch(() => {
      throw new ConfigError('network', 'The Firebase SDK could not be loaded.');
    }),
    (async () => (typeof option === 'function' ? option() : option))(),
  ]);
  const isInstance = ɵjson.isRecord(given) && ('settings' in given || 'options' in given);
  if (option !== undefined && !isInstance) {
    throw new ConfigError(
      'invalid-option',
      'Give firebaseSource() the result of initializeApp() or getRemoteConfig().',
    );
  }
  try {
    const instance = given && 'settings' in given ? given : api.getRemoteConfig(given);
    // The SDK's first read of storage would otherwise undo signals that are set meanwhile.
    await api.ensureInitialized(instance);
    return { api, instance };
  } catch (error) {
    throw fromSdkError(error);
  }
}

/** Loads on first use. A failure is not kept, so that the client's next attempt may succeed. */
export function createSdkLoader(option?: InstanceOption): () => Promise<Sdk> {
  let loading: Promise<Sdk> | undefined;
  return () =>
    (loading ??= loadSdk(option).catch((error: unknown) => {
      loading = undefined;
      throw error;
    }));
}
