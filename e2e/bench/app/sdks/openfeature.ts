import { OFREPWebProvider } from '@openfeature/ofrep-web-provider';
import { OpenFeature } from '@openfeature/web-sdk';
import { Sdk } from './sdk';

export const openfeature: Sdk<string> = (flags) => {
  const provider = new OFREPWebProvider({ baseUrl: location.origin });
  const ready = OpenFeature.setProviderAndWait(provider, { targetingKey: 'user' });
  const client = OpenFeature.getClient();
  return {
    flags,
    read: (name) => client.getBooleanValue(name, false),
    cached: () => ready,
    fetched: () => ready,
  };
};
