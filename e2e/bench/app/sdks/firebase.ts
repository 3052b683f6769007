import { initializeApp } from 'firebase/app';
import { ensureInitialized, fetchAndActivate } from 'firebase/remote-config';
import { getBoolean, getRemoteConfig } from 'firebase/remote-config';
import { Sdk } from './sdk';

Object.assign(window, { FIREBASE_REMOTE_CONFIG_URL_BASE: location.origin });

export const firebase: Sdk<string> = (flags) => {
  const app = initializeApp({ projectId: 'shop', appId: '1:1:web:a', apiKey: 'key' });
  const config = getRemoteConfig(app);
  return {
    flags,
    read: (name) => getBoolean(config, name),
    cached: () => ensureInitialized(config),
    fetched: () => fetchAndActivate(config),
  };
};
