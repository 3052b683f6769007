import { GrowthBook } from '@growthbook/growthbook';
import { Sdk } from './sdk';

export const growthbook: Sdk<string> = (flags) => {
  const client = new GrowthBook({ apiHost: location.origin, clientKey: 'key' });
  const ready = client.init();
  return { flags, read: (name) => client.isOn(name), cached: () => ready, fetched: () => ready };
};
