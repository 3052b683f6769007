import * as z from 'zod/mini';
import {
  allOf,
  anyOf,
  booleanKey,
  bytesKey,
  colorKey,
  ConfigKey,
  customKey,
  dateKey,
  derivedKey,
  enumKey,
  integerKey,
  jsonKey,
  listKey,
  not,
  numberKey,
  stringKey,
  urlKey,
} from 'ngx-liveconfig/core';
import { collect, World } from '../../test-support/world';

const banner = z.object({ text: z.string() });
const date = (text: string) => new Date(text);

const cases: [label: string, key: ConfigKey, valid: [unknown, unknown][], invalid: unknown[]][] = [
  [
    'booleanKey',
    booleanKey('k'),
    [
      ...[true, 1, 'true', ' TRUE ', '1', 'Yes', 'y', 'ON', 't'].map((raw): [unknown, unknown] => [
        raw,
        true,
      ]),
      ...[false, 0, 'false', '0', 'NO', 'n', 'off\r\n', 'F'].map((raw): [unknown, unknown] => [
        raw,
        false,
      ]),
    ],
    ['flase', '', 2, 'truely', {}, [true], ['true']],
  ],
  [
    'numberKey',
    numberKey('k'),
    [
      [0, 0],
      [1.5, 1.5],
      [' 20 ', 20],
      ['-.5', -0.5],
      ['+3.', 3],
      ['1e3', 1000],
    ],
    ['abc', '10s', '', ' ', '1,5', {}, [], [1], true, '0x10', 'Infinity', '1e999', Infinity, NaN],
  ],
  [
    'a bounded numberKey',
    numberKey('k', 5, { min: 1, max: 10 }),
    [
      [1, 1],
      ['10', 10],
    ],
    [0, 10.5],
  ],
  [
    'integerKey',
    integerKey('k', 1, { min: 0 }),
    [
      ['7', 7],
      ['7.0', 7],
      [0, 0],
    ],
    [1.5, -1, '9007199254740993'],
  ],
  [
    'stringKey',
    stringKey('k'),
    [
      ['', ''],
      [' a ', ' a '],
      [5, '5'],
      [false, 'false'],
    ],
    [{}, ['a']],
  ],
  [
    'a bounded stringKey',
    stringKey('k', 'ab', { minLength: 2, maxLength: 3 }),
    [['abc', 'abc']],
    ['a', 'abcd'],
  ],
  [
    'enumKey of texts',
    enumKey('k', ['light', 'dark', '1'], 'light'),
    [
      [' dark ', 'dark'],
      [1, '1'],
    ],
    ['Dark', '', ['dark']],
  ],
  [
    'enumKey of numbers',
    enumKey('k', [0, 10, 20], 10),
    [
      ['20', 20],
      [0, 0],
      ['0', 0],
    ],
    [15, '', false],
  ],
  [
    'urlKey',
    urlKey('k'),
    [
      [' https://a.test/x?y ', 'https://a.test/x?y'],
      ['/help', '/help'],
    ],
    [
      'javascript:alert(1)',
      ' JaVa\tScript:alert(1)',
      'data:text/html,x',
      '//a.test',
      '/\\a.test',
      '/\t/a.test',
      'a.test',
      '',
      5,
    ],
  ],
  [
    'urlKey with schemes',
    urlKey('k', undefined, { schemes: ['mailto', 'javascript'] }),
    [['mailto:a@b.test', 'mailto:a@b.test']],
    ['https://a.test', 'javascript:1'],
  ],
  [
    'colorKey',
    colorKey('k'),
    [
      '#fff',
      '#0A7D55',
      '#0a7d5580',
      'rgb(1, 2, 3)',
      'hsl(120deg 50% 50% / .5)',
      'oklch(0.7 0.1 200)',
    ].map((raw) => [raw, raw]),
    ['#ff', '#fffff', 'fff', 'rgb(1,2)', 'rgb(a,b,c)', 'url(https://a.test)', '#fff; top: 0', 0],
  ],
  [
    'dateKey',
    dateKey('k'),
    [
      ['2030-01-31', date('2030-01-31T00:00Z')],
      ['2030-01-31 09:30', date('2030-01-31T09:30Z')],
      ['2030-01-31T09:30:00.123456+0100', date('2030-01-31T08:30:00.123Z')],
      ['2030-01-31T09:30-05', date('2030-01-31T14:30Z')],
      [1896000000000, new Date(1896000000000)],
      ['1896000000000', new Date(1896000000000)],
    ],
    [
      '2030-02-30',
      '2030-13-01',
      '2030-01-31T25:00',
      '01/02/2030',
      '20300131',
      'soon',
      '',
      true,
      1e20,
    ],
  ],
  [
    'a bounded dateKey',
    dateKey('k', undefined, { min: date('2030-01-01'), max: date('2030-12-31') }),
    [['2030-01-01', date('2030-01-01')]],
    ['2029-12-31', '2031-01-01'],
  ],
  [
    'bytesKey',
    bytesKey('k', undefined, { maxLength: 3 }),
    [
      ['AQID', Uint8Array.of(1, 2, 3)],
      ['-_8', Uint8Array.of(251, 255)],
    ],
    ['%%%', 'AQIDBA==', [1]],
  ],
  [
    'bytesKey as UTF-8',
    bytesKey('k', undefined, { encoding: 'utf-8' }),
    [['é', Uint8Array.of(195, 169)]],
    [{}],
  ],
  [
    'listKey',
    listKey('k', ['x'], { maxLength: 3 }),
    [
      [
        ['a', 1],
        ['a', '1'],
      ],
      ['["a,b"]', ['a,b']],
      [' a, b ,', ['a', 'b']],
      ['', []],
    ],
    ['["a"', '{"a":1}', {}, [{}], [null], 'a,b,c,d'],
  ],
  [
    'jsonKey',
    jsonKey('k', banner, { text: 'Hi' }),
    [
      [{ text: 'a' }, { text: 'a' }],
      ['{"text":"a"}', { text: 'a' }],
    ],
    [{ text: 1 }, '{"text":', 'a', 5, []],
  ],
  [
    'jsonKey of text',
    jsonKey('k', z.string()),
    [
      ['plain', 'plain'],
      ['12', '12'],
      ['"a"', 'a'],
    ],
    [12],
  ],
  [
    'jsonKey with an asynchronous schema',
    jsonKey('k', { '~standard': { validate: () => Promise.reject(new Error('late')) } }),
    [],
    [1],
  ],
  ['customKey', customKey('k', (raw) => BigInt(raw as string)), [['12', 12n]], ['x']],
];

describe('keys', () => {
  async function read<T>(key: ConfigKey<T>, raw: unknown) {
    const world = new World();
    world.backend.values = { k: raw };
    return (await world.launch()).details(key);
  }

  for (const [label, key, valid, invalid] of cases) {
    it(`${label} reads what fits, and gives its default and an issue for the rest`, async () => {
      for (const [raw, value] of valid) {
        expect(await read(key, raw))
          .withContext(JSON.stringify(raw))
          .toEqual({ value, source: 'remote' });
      }
      for (const raw of invalid) {
        expect(await read(key, raw))
          .withContext(JSON.stringify(raw))
          .toEqual({
            value: key.defaultValue,
            source: 'default',
            issue: jasmine.objectContaining({ code: 'invalid-value' }),
          });
      }
    });
  }

  it('names the key, the value and the place in an issue', async () => {
    expect((await read(numberKey('k', 1), '10s')).issue?.message).toContain(
      '"k" cannot be "10s": expected a number.',
    );
    expect((await read(jsonKey('k', banner), '{"text":1}')).issue?.message).toContain(
      ': text: expected string.',
    );
  });

  it('hands out read-only values', async () => {
    const { value } = await read(jsonKey('k', z.object({ list: z.array(z.number()) })), {
      list: [1],
    });
    expect(() => value?.list.push(2)).toThrowError(TypeError);
    const { value: moment } = await read(dateKey('k'), '2030-01-01');
    expect(() => moment?.setFullYear(1999)).toThrowError(TypeError);
  });

  it('carries a description and a group', () => {
    expect(booleanKey('k', true, { description: 'Why', group: 'Shop' })).toEqual(
      jasmine.objectContaining({ name: 'k', type: 'boolean', description: 'Why', group: 'Shop' }),
    );
  });

  it('refuses a default that does not fit', () => {
    expect(() => numberKey('size', 0, { min: 1 })).toThrowError(/default of "size".*at least 1/);
    expect(() => colorKey('accent', 'greenish')).toThrowError(/default of "accent"/);
  });

  it('refuses two different keys with one name, but not the same key written twice', async () => {
    const world = new World();
    expect(() => world.create({ keys: [booleanKey('k', true), numberKey('k', 1)] })).toThrowError(
      /Two different keys are named "k"/,
    );
    const client = await world.launch({ keys: [booleanKey('k', true), booleanKey('k', true)] });
    expect(client.get(booleanKey('k', false))).toBeFalse();
    await world.clock.advance(0);
    expect(world.eventsOf('key-issue').map(({ error }) => error.code)).toEqual(['duplicate-key']);
  });
});

describe('derived keys', () => {
  const a = booleanKey('a', false);
  const b = booleanKey('b');

  it('combine flags', async () => {
    const world = new World();
    const client = await world.launch();
    const read = () =>
      [allOf(a, b), anyOf(a, b), not(b), not(allOf(a, not(b)))].map((key) => client.get(key));
    expect(read()).toEqual([false, false, true, true]);
    await world.publish({ a: true });
    expect(read()).toEqual([false, true, true, false]);
    await world.publish({ a: true, b: true });
    expect(read()).toEqual([true, true, false, true]);
  });

  it('map several keys to one object that changes once', async () => {
    const world = new World();
    const range = derivedKey(
      { from: numberKey('from', 0), to: numberKey('to', 1) },
      ({ from, to }) => {
        if (from > to) throw new Error('backwards');
        return { from, to };
      },
    );
    const client = await world.launch({ keys: { range } });
    const seen = collect(client.select(range));
    await world.publish({ from: 5, to: 6 });
    await world.publish({ from: 5, to: 6, other: 1 });
    expect(seen).toEqual([
      { from: 0, to: 1 },
      { from: 5, to: 6 },
    ]);
    expect(client.details(range).source).toBe('remote');

    await world.publish({ from: 9, to: 6 });
    expect(client.get(range)).toEqual({ from: 0, to: 1 });
    expect(client.details(range).issue?.message).toContain('backwards');
  });
});
