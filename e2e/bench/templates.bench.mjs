// Resolves one server template for many users, here and in firebase-admin.
import assert from 'node:assert/strict';
import { importSource } from '../../scripts/import-source.mjs';
import { adminContext, adminTemplate, adminValues } from '../peers/firebase-admin.mjs';
import { measure } from './measure.mjs';

const PARAMETERS = 2000;
const CONDITIONS = 500;
const TARGET = 100;
const TIERS = ['free', 'plus', 'gold', 'team', 'staff'];

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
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

const json = {
  conditions: times(CONDITIONS, (n) => {
    const conditions = KINDS[n % KINDS.length].map((make) => make(n));
    return {
      name: `condition_${n}`,
      condition: { orCondition: { conditions: [{ andCondition: { conditions } }] } },
    };
  }),
  parameters: Object.fromEntries(
    times(PARAMETERS, (n) => {
      const values = times(1 + (n % 3), (k) => [
        `condition_${(n * 7 + k * 131) % CONDITIONS}`,
        { value: `value ${n}.${k}` },
      ]);
      return [
        `parameter_${n}`,
        { defaultValue: { value: `default ${n}` }, conditionalValues: Object.fromEntries(values) },
      ];
    }),
  ),
};
const user = (n) => ({
  id: `user-${n}`,
  signals: {
    tier: TIERS[n % 5],
    version: `2.${n % 20}.1`,
    orders: (n * 13) % 100,
    email: `user-${n}@shop${n % 7}.example`,
  },
});

const { compileTemplate } = await importSource('targeting');
const text = JSON.stringify(json);
const start = performance.now();
const ours = await compileTemplate(text);
const compileTime = performance.now() - start;
const theirs = adminTemplate(JSON.parse(text));
assert.deepEqual(ours.issues, []);

// This also warms both up.
const users = times(100, user);
for (const given of users.slice(0, 40))
  assert.deepEqual(ours.resolve(given).values, adminValues(theirs.evaluate(adminContext(given))));

const { library, admin } = measure(
  {
    library: (given) => ours.resolve(given),
    admin: (given) => theirs.evaluate(adminContext(given)),
  },
  users.slice(40),
);
const ratio = admin / library;
console.log(
  `${PARAMETERS} parameters, ${CONDITIONS} conditions; equal values for 40 users; medians of 60 others`,
);
console.log(`  firebase-admin  ${admin.toFixed(2)} ms`);
console.log(
  `  ngx-liveconfig  ${library.toFixed(2)} ms, after compiling once in ${compileTime.toFixed(0)} ms`,
);
console.log(
  `  ratio           ${ratio.toFixed(0)} (target ${TARGET}${ratio < TARGET ? ': missed' : ''})`,
);
if (ratio < TARGET) process.exitCode = 1;
