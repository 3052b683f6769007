import { expect, placesOf, test } from '../../test-support/cli-test';

test('places a finding past texts and comments that look like structure', async ({ cli }) => {
  const lines = [
    '/* { "a": [ */ { // "b": }',
    String.raw`  "first": ["]\\", "\"}", { "c": -1.5e+3 /* ] */ }, [], null,],`,
    String.raw`  "\u0032nd" /* : */ : true,`,
    '}',
  ];
  cli.save({ 'config.json': lines.join('\n') });
  expect(placesOf(await cli.run('check', 'config.json', '--json'))).toEqual([
    '3:3 warning firebase-limit',
  ]);
});

test('finds what parsing hides in strict JSON, however it is spelt', async ({ cli }) => {
  cli.save({
    'twice.json': String.raw`{"a":[{"b":"\":","\u0062":1}]}`,
    // JavaScript prints this number as it is written, and yet holds another.
    'rounded.json': '{"a":12345678901234567000}',
  });
  expect(placesOf(await cli.run('check', 'twice.json', '--json'))).toEqual([
    '1:18 error duplicate-name',
  ]);
  expect(placesOf(await cli.run('check', 'rounded.json', '--json'))).toEqual([
    '1:6 warning inexact-number',
  ]);
});

test('prints a report of many thousand lines whole and in order', async ({ cli }) => {
  const names = Array.from({ length: 4500 }, (_, index) => `name_${index}`);
  cli.save({ 'config.json': Object.fromEntries(names.map((name) => [name, 1])) });
  const { stdout } = await cli.run('preview', 'config.json');
  expect(stdout.split('\n\n')[0]).toBe(names.map((name) => `${name} = 1`).join('\n'));
});
