import { largeTemplate, times } from './large-template.mjs';

const named = (length, make) => Object.fromEntries(times(length, (n) => [`name_${n}`, make(n)]));
const template = (length, make) => JSON.stringify({ parameters: named(length, make) });

/** Legal files of several shapes. At a `size` of 1, most are near a limit: 16 MiB, or 50,000 names. */
export const LARGE_FILES = {
  'many parameters': (size) => JSON.stringify(largeTemplate(50_000 * size)),
  'many conditions': (size) =>
    JSON.stringify({
      conditions: times(140_000 * size, (n) => ({
        name: `c${n}`,
        expression: `device.country in ['at', 'ch'] && app.build > ${n}`,
      })),
      parameters: named(1400 * size, (n) => ({
        conditionalValues: Object.fromEntries(
          times(100, (k) => [`c${n * 100 + k}`, { value: 'a' }]),
        ),
      })),
    }),
  'long values': (size) =>
    template(160 * size, () => ({ defaultValue: { value: 'Some words. '.repeat(8500) } })),
  'JSON values': (size) =>
    template(4000 * size, () => ({
      valueType: 'JSON',
      defaultValue: { value: JSON.stringify(times(125, (id) => ({ id, title: 'Socks' }))) },
    })),
  'many findings': (size) =>
    template(50_000 * size, () => ({
      valueType: 'NUMBER',
      defaultValue: { value: 'none' },
      conditionalValues: Object.fromEntries(
        times(4, (k) => [`gone_${k}`, { value: '1'.repeat(30) }]),
      ),
    })),
  comments: (size) =>
    JSON.stringify(largeTemplate(20_000 * size), null, 1).replaceAll(
      ',\n',
      ', // A comment on this line.\n',
    ),
  flat: (size) => JSON.stringify(named(50_000 * size, (n) => `Text ${n}. `.repeat(25))),
  'flat, nested': (size) =>
    JSON.stringify(named(10_000 * size, () => named(40, (id) => ({ id, on: true, tags: [] })))),
};
