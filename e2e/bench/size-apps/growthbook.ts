import { GrowthBook } from '@growthbook/growthbook';

export async function watchFlag(show: (isOn: boolean) => void) {
  const client = new GrowthBook({ apiHost: location.origin, clientKey: 'key' });
  await client.init();
  show(client.isOn('new_checkout'));
}
