// What each vendor's browser SDK is sent. `flagsFor(id)` gives a user's values by name.

const mapValues = (values, map) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, map(value, name)]));

const asText = (value) => (typeof value === 'object' ? JSON.stringify(value) : String(value));

/** `answer` makes the body for a request. `change` is the event for a vendor that has a stream. */
export const VENDORS = {
  LaunchDarkly: {
    answer({ url, flagsFor }) {
      const { key } = JSON.parse(Buffer.from(url.pathname.split('/').pop(), 'base64url'));
      return mapValues(flagsFor(key), (value) => ({ value, variation: 0, version: 1 }));
    },
    change: () => 'event: ping\ndata: \n\n',
  },
  Flagsmith: {
    answer: ({ url, body, flagsFor }) => ({
      traits: [],
      flags: Object.entries(flagsFor(body?.identifier ?? url.searchParams.get('identifier'))).map(
        ([name, value], id) => ({
          feature: { id, name },
          enabled: value !== false,
          feature_state_value: typeof value === 'boolean' ? null : asText(value),
        }),
      ),
    }),
  },
  GrowthBook: {
    // The rules are evaluated in the browser.
    answer: ({ flagsFor }) => ({
      features: mapValues(flagsFor('ann'), (defaultValue, name) => ({
        defaultValue,
        rules: [{ condition: { id: 'bob' }, force: flagsFor('bob')[name] }],
      })),
    }),
    change: (flagsFor) =>
      `event: features\ndata: ${JSON.stringify(VENDORS.GrowthBook.answer({ flagsFor }))}\n\n`,
    // A change of user needs no request.
    isLocal: true,
  },
  Unleash: {
    answer: ({ url, flagsFor }) => ({
      toggles: Object.entries(flagsFor(url.searchParams.get('userId')))
        .filter(([, value]) => value !== false)
        .map(([name, value]) => {
          const type = typeof value === 'object' ? 'json' : typeof value;
          const variant = { name: 'only', enabled: true, payload: { type, value: asText(value) } };
          const none = { name: 'disabled', enabled: false };
          return { name, enabled: true, variant: value === true ? none : variant };
        }),
    }),
  },
  OFREP: {
    answer: ({ body, flagsFor }) => ({
      flags: Object.entries(flagsFor(body.context.targetingKey)).map(([key, value]) => ({
        key,
        value,
        reason: 'STATIC',
      })),
    }),
  },
};
