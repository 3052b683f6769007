import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../../../../e2e/support/paths';
import { expect, TEMPLATE, test } from '../../test-support/cli-test';

const CODE = `'"\`\${process.exit(9)}*/\\'); process.exit(9); //\n\u2028\\`;

test('writes keys that compile and pass the check, whatever the text', async ({ cli, folder }) => {
  test.slow();
  const json = (...values: string[]) => ({
    valueType: 'JSON',
    defaultValue: { value: values[0] },
    conditionalValues: { alps: { value: values[1] } },
  });
  const parameters = {
    ...TEMPLATE.parameters,
    [CODE]: { defaultValue: { value: CODE }, description: CODE },
    ['__proto__']: json('{"__proto__":{"a":1}}', '{"constructor":1}'),
    pageSize: { valueType: 'BOOLEAN', defaultValue: { value: 'yes' } },
    '2fa': json('[{"a":1,"b":null},{"a":"x"},[]]', JSON.stringify([{ [CODE]: CODE, b: true }])),
    banner: json('{"title":"a"}', '{"title":"b","tags":["c"]}'),
    nothing: json('null', '3'),
    update_policy: json('{}', '{}'),
  };
  cli.makeApp();
  cli.save({
    t: { ...TEMPLATE, parameters },
    'use.ts': `import { keys } from './keys';
      const size: number = keys.pageSize.defaultValue;
      const on: boolean = keys.pageSize2.defaultValue;
      const banner: { title: string; tags?: string[] } = keys.banner.defaultValue;
      // @ts-expect-error It has no default.
      const hint: string = keys.hint.defaultValue;`,
    'tsconfig.use.json': { extends: './tsconfig.json', files: ['use.ts'] },
    'same.ts': `import { keys } from './keys';
      if (!Object.values(keys).some((key) => key.defaultValue === ${JSON.stringify(CODE)})) throw new Error('changed');
      export { keys };`,
  });

  expect((await cli.run('types', 't', '--out', 'keys.ts')).status).toBe(0);

  expect(cli.read('keys.ts')).not.toContain('update_policy');
  expect(await cli.run('check', 't', '--keys', 'same.ts', '--strict', '--no-limits')).toMatchObject(
    {
      status: 0,
      stdout: expect.stringContaining('10 parameters: 0 errors, 0 warnings'),
    },
  );
  const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), '-p', 'tsconfig.use.json'];
  expect(spawnSync(process.execPath, tsc, { cwd: folder, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stdout: '',
  });
});

test('guesses types only in a file that has nothing but text', async ({ cli }) => {
  const texts = {
    ON_SALE: 'true',
    size: '2.5',
    zip: '01067',
    min_version: '1.2',
    tags: '["a"]',
    note: '[new]',
  };
  cli.save({ texts, typed: { ...texts, count: 3 } });

  expect((await cli.run('types', 'texts')).stdout).toContain(`
  onSale: booleanKey('ON_SALE', true),
  size: numberKey('size', 2.5),
  zip: stringKey('zip', '01067'),
  minVersion: stringKey('min_version', '1.2'),
  tags: jsonKey('tags', z.array(z.string()), ['a']),
  note: stringKey('note', '[new]'),
`);
  expect((await cli.run('types', 'typed', '--json')).json.code).toMatch(
    /stringKey\('size', '2.5'\)[^]*numberKey\('count', 3\)/,
  );
});

test('neither writes nor asks for a key that a feature has', async ({ cli }) => {
  cli.makeApp();
  cli.save({ c: { size: 1, error_messages: { generic: 'Oops.' }, config_categories: [] } });

  expect((await cli.run('types', 'c', '--out', 'keys.ts', '--json')).json.names).toEqual(['size']);
  expect((await cli.run('check', 'c', '--keys', 'keys.ts', '--json')).json.findings).toEqual([]);
});

test('adds a key for each path, and keeps the fields of the names above', async ({ cli }) => {
  cli.makeApp();
  cli.save({
    c: {
      api: { url: 'u', retry: { times: 2 }, hosts: ['a'], none: null, shadowed: 1 },
      api_url: 'flat',
      'api.shadowed': 'wins',
      update_policy: { min_version: '1' },
    },
  });

  const { json } = await cli.run('types', 'c', '--out', 'keys.ts', '--json');

  expect(json.code).toContain("  api: jsonKey('api', z.object({ url: z.string(), ");
  expect(json.code).toContain(`
  apiUrl: stringKey('api_url', 'flat'),
  apiShadowed: stringKey('api.shadowed', 'wins'),
  apiUrl2: stringKey('api.url', 'u'),
  apiRetryTimes: numberKey('api.retry.times', 2),
  apiHosts: jsonKey('api.hosts', z.array(z.string()), ['a']),
};`);
  const checked = await cli.run('check', 'c', '--keys', 'keys.ts', '--no-limits', '--json');
  expect(checked.json.findings).toEqual([]);
});

test('a flag with a percentage is a booleanKey, and other objects are not', async ({ cli }) => {
  const share = { enabled: true, rollout_percentage: 10 };
  const parameter = (valueType: string | undefined, base: string, alps: object) => ({
    valueType,
    defaultValue: { value: base },
    conditionalValues: { alps: { value: JSON.stringify(alps) } },
  });
  cli.save({
    c: {
      search: share,
      all: { ...share, rollout_percentage: 100 },
      group: { chat: share },
      cache: { enabled: true },
      banner: { ...share, text: 'Hi' },
    },
    t: {
      ...TEMPLATE,
      parameters: {
        a: parameter(undefined, 'false', share),
        b: parameter('JSON', '{"enabled":false}', share),
        c: parameter('BOOLEAN', 'true', { enabled: true, url: 'u' }),
      },
    },
  });
  const calls = async (file: string) =>
    (await cli.run('types', file)).stdout.match(/\w+Key\('[^']+'(, (true|false))?/g);

  expect(await calls('c')).toEqual([
    "booleanKey('search', false",
    "booleanKey('all', true",
    "jsonKey('group'",
    "jsonKey('cache'",
    "jsonKey('banner'",
    "booleanKey('group.chat', false",
    "booleanKey('cache.enabled', true",
    "booleanKey('banner.enabled', true",
    "numberKey('banner.rollout_percentage'",
    "stringKey('banner.text'",
  ]);
  expect(await calls('t')).toEqual([
    "booleanKey('a', false",
    "booleanKey('b', false",
    "stringKey('c'",
  ]);
});
