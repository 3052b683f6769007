import { UnleashClient } from 'unleash-proxy-client';

export async function watchFlag(show: (isOn: boolean) => void) {
  const client = new UnleashClient({ url: location.origin, clientKey: 'key', appName: 'shop' });
  await client.start();
  show(client.isEnabled('new_checkout'));
}
