// The page of open-feature.test.mjs. Every address of every provider is the page's own origin.
import { FlagsmithClientProvider } from '@openfeature/flagsmith-client-provider';
import { GrowthbookClientProvider } from '@openfeature/growthbook-client-provider';
import { LaunchDarklyClientProvider } from '@openfeature/launchdarkly-client-provider';
import { OFREPWebProvider } from '@openfeature/ofrep-web-provider';
import { UnleashWebProvider } from '@openfeature/unleash-web-provider';
import {
  booleanKey,
  createConfigClient,
  customKey,
  numberKey,
  stringKey,
} from 'ngx-liveconfig/core';
import { openFeatureSource } from 'ngx-liveconfig/open-feature';

const { document, location, localStorage } = globalThis;
const api = `${location.origin}/api`;
const counted = [];
/** Makes a provider that polls do so now. On a timer, a poll could race with a step of a test. */
let poll;

const SOURCES = {
  LaunchDarkly: () =>
    openFeatureSource(
      new LaunchDarklyClientProvider('key', {
        ...{ baseUrl: api, streamUrl: `${api}/stream`, eventsUrl: `${api}/events` },
        ...{ sendEvents: false, diagnosticOptOut: true, fetchGoals: false, streaming: true },
        inspectors: [{ type: 'flag-used', name: 'test', method: (name) => counted.push(name) }],
      }),
    ),
  Flagsmith: () => {
    const provider = new FlagsmithClientProvider({ environmentID: 'key', api: `${api}/` });
    poll = () => provider.flagsmithClient.getFlags();
    return openFeatureSource(provider, {
      context: ({ userProperties }) => ({ traits: { ...userProperties } }),
    });
  },
  GrowthBook: () =>
    openFeatureSource(
      new GrowthbookClientProvider(
        {
          ...{ apiHost: api, streamingHost: `${api}/stream`, clientKey: 'key' },
          onFeatureUsage: (name) => counted.push(name),
        },
        { streaming: true, cacheSettings: { disableCache: true } },
      ),
      { context: ({ id }) => ({ id }) },
    ),
  Unleash: () => {
    const provider = new UnleashWebProvider({
      ...{ url: api, clientKey: 'key', appName: 'shop' },
      ...{ refreshInterval: 3600, disableMetrics: true, impressionDataAll: true },
    });
    poll = () => provider.unleashClient.updateToggles();
    provider.unleashClient.on('impression', ({ featureName }) => counted.push(featureName));
    return openFeatureSource(provider, { context: ({ id }) => ({ userId: id }) });
  },
  OFREP: () => {
    poll = () => document.dispatchEvent(new Event('visibilitychange'));
    return openFeatureSource(new OFREPWebProvider({ baseUrl: api, cacheMode: 'disabled' }));
  },
};

const keys = {
  checkout: booleanKey('checkout', false),
  size: numberKey('size', 20),
  user: stringKey('user', 'nobody'),
  banner: customKey('banner', (raw) => (typeof raw === 'string' ? JSON.parse(raw) : raw), null),
  missing: stringKey('missing', 'default'),
};

const client = createConfigClient({
  source: SOURCES[new URLSearchParams(location.search).get('vendor')](),
  keys,
  context: { id: 'ann' },
  storage: localStorage,
  // Retries come after the shortest backoff.
  random: () => 0,
});
const users = [];
client.select(keys.user).subscribe((user) => users.push(user));
let status;
client.status$.subscribe((next) => (status = next));

globalThis.app = {
  client,
  users,
  counted,
  poll,
  fetchState: () => status.fetch,
  values: () => Object.fromEntries(Object.values(keys).map((key) => [key.name, client.get(key)])),
  readLate: () => client.get(stringKey('late', 'default')),
};
void client.start();
