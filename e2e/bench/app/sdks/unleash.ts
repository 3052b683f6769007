import { UnleashClient } from 'unleash-proxy-client';
import { Sdk } from './sdk';

export const unleash: Sdk<string> = (flags) => {
  const client = new UnleashClient({
    url: `${location.origin}/api/frontend`,
    clientKey: 'key',
    appName: 'shop',
    // Counting each read for its usage metrics is optional, and would slow it down.
    disableMetrics: true,
  });
  const initialized = new Promise((resolve) => client.once('initialized', resolve));
  const started = client.start();
  return {
    flags,
    read: (name) => client.isEnabled(name),
    cached: () => initialized,
    fetched: () => started,
  };
};
