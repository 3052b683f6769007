import { initializeApp } from 'firebase/app';
import { fetchAndActivate, getBoolean, getRemoteConfig } from 'firebase/remote-config';

export async function watchFlag(show: (isOn: boolean) => void) {
  const config = getRemoteConfig(initializeApp({ projectId: 'shop', appId: 'a', apiKey: 'key' }));
  await fetchAndActivate(config);
  show(getBoolean(config, 'new_checkout'));
}
