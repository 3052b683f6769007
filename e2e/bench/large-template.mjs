const TIERS = ['free', 'plus', 'gold', 'team', 'staff'];

export const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const signal = (customSignalOperator, customSignalKey, ...targetCustomSignalValues) => ({
  customSignal: { customSignalOperator, customSignalKey, targetCustomSignalValues },
});
// Every percent rule has its own seed, so that no hash can be shared.
const percent = (n) => ({
  percent: {
    percentOperator: 'LESS_OR_EQUAL',
    seed: `seed_${n}`,
    microPercent: (1 + (n % 49)) * 1e6,
  },
});
const tier = (n) => signal('STRING_EXACTLY_MATCHES', 'tier', TIERS[n % 3], TIERS[3 + (n % 2)]);
const version = (n) => signal('SEMANTIC_VERSION_GREATER_EQUAL', 'version', `2.${n % 19}.0`);
const orders = (n) => signal('NUMERIC_GREATER_THAN', 'orders', String(n % 97));
const email = (n) =>
  n % 50 === 4
    ? signal('STRING_CONTAINS_REGEX', 'email', `^user-\\d*${n % 9}@`)
    : signal('STRING_CONTAINS', 'email', `@shop${n % 7}.`);
const KINDS = [[percent], [tier, percent], [version], [orders, tier], [email]];

/** A server template with four parameters to a condition. */
export const largeTemplate = (parameters) => ({
  conditions: times(parameters / 4, (n) => {
    const conditions = KINDS[n % KINDS.length].map((make) => make(n));
    return {
      name: `condition_${n}`,
      condition: { orCondition: { conditions: [{ andCondition: { conditions } }] } },
    };
  }),
  parameters: Object.fromEntries(
    times(parameters, (n) => {
      const values = times(1 + (n % 3), (k) => [
        `condition_${(n * 7 + k * 131) % (parameters / 4)}`,
        { value: `value ${n}.${k}` },
      ]);
      return [
        `parameter_${n}`,
        { defaultValue: { value: `default ${n}` }, conditionalValues: Object.fromEntries(values) },
      ];
    }),
  ),
});

export const user = (n) => ({
  id: `user-${n}`,
  signals: {
    tier: TIERS[n % 5],
    version: `2.${n % 20}.1`,
    orders: (n * 13) % 100,
    email: `user-${n}@shop${n % 7}.example`,
  },
});
