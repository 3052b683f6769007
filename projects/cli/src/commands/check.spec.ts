import { expect, placesOf, TEMPLATE, test } from '../../test-support/cli-test';
import { keysFileOf } from '../../test-support/real-app';
import type { Finding } from '../finding';

test('places each fault of a template, down to the column of an expression', async ({ cli }) => {
  cli.save({
    't.json': String.raw`{
"conditions": [
{ "name": "a", "expression": "app.id == '\u0061\\b' && device.platform == 'web'" }, // why
],
"parameterGroup": {},
"parameters": {
"size": { "valueType": "NUMBER", "conditionalValues": {
  "a": { "value": "ten" },
  "b": { "value": "1" } } },
"new-look": { "defaultValue": { "value": "{\"a\":1,}" } }
}}`,
  });

  const run = await cli.run('check', 't.json', '--json');

  expect(run).toMatchObject({ status: 1, json: { ok: false, kind: 'template', errors: 4 } });
  expect(placesOf(run)).toEqual([
    '3:56 error condition',
    '5:1 error template',
    '8:3 error template',
    '9:3 error template',
    '10:1 warning firebase-limit',
    '10:42 warning json-text',
  ]);
  expect((await cli.run('check', 't.json')).stdout).toMatch(
    /^t\.json:3:56: error: .*"device.platform".*\n {2}Use device\.os\.\n[^]*4 errors, 2 warnings\n$/,
  );
});

test("Firebase's limits fail only with --strict", async ({ cli }) => {
  const names = (amount: number) => Array.from({ length: amount }, (_, index) => `n${index}`);
  const atLimit = (extra: number) => ({
    conditions: names(2000 + extra).map((name) => ({ name, expression: 'true' })),
    parameters: Object.fromEntries(
      [...names(2999 + extra), 'a'.repeat(256 + extra)].map((name) => [name, {}]),
    ),
    parameterGroups: Object.fromEntries(names(1000 + extra).map((name) => [name, {}])),
  });
  cli.save({ at: atLimit(0), over: atLimit(1) });

  expect((await cli.run('check', 'at', '--strict')).status).toBe(0);
  expect(await cli.run('check', 'over', '--json')).toMatchObject({
    status: 0,
    json: { warnings: 4 },
  });
  expect((await cli.run('check', 'over', '--strict')).status).toBe(1);
  expect((await cli.run('check', 'over', '--strict', '--no-limits')).status).toBe(0);
});

test("reports values that pass Firebase's million characters together", async ({ cli }) => {
  const text = (length: number) => ({ value: 'x'.repeat(length) });
  const template = (extra: number) => ({
    conditions: ['a', 'b', 'c'].map((name) => ({ name, expression: 'true' })),
    parameters: { first: { defaultValue: { value: '😀'.repeat(200_000) } } },
    parameterGroups: {
      group: {
        parameters: {
          second: {
            defaultValue: text(200_000 + extra),
            conditionalValues: {
              a: { rolloutValue: { rolloutId: 'r', percent: 10, ...text(200_000) } },
              b: {
                experimentValue: {
                  experimentId: 'e',
                  variantValue: [
                    { variantId: '0', noChange: true },
                    { variantId: '1', ...text(200_000) },
                  ],
                },
              },
              c: text(200_000),
            },
          },
        },
      },
    },
  });
  const flat = (extra: number) => ({ text: 'x'.repeat(999_993 + extra), json: { a: 1 } });

  for (const make of [template, flat]) {
    cli.save({ at: make(0), over: make(1) });
    expect((await cli.run('check', 'at')).stdout).not.toContain('Firebase');
    expect((await cli.run('check', 'over')).stdout).toContain(
      'Firebase takes 1,000,000 characters of values in all, and this has 1,000,001.',
    );
  }
});

test('reports more rollouts and experiments than Firebase runs at once', async ({ cli }) => {
  const rollout = (id: number) => ({
    rolloutValue: { rolloutId: `r${id}`, value: 'on', percent: 10 },
  });
  const experiment = (id: number) => ({
    experimentValue: { experimentId: `e${id}`, variantValue: [{ variantId: '0', value: 'on' }] },
  });
  // Each one sets two parameters, and counts once.
  const template = (rollouts: number, experiments: number) => ({
    conditions: [{ name: 'all', expression: 'true' }],
    parameters: Object.fromEntries(
      [
        ...Array.from({ length: rollouts * 2 }, (_, index) => rollout(index % rollouts)),
        ...Array.from({ length: experiments * 2 }, (_, index) => experiment(index % experiments)),
      ].map((all, index) => [`p${index}`, { conditionalValues: { all } }]),
    ),
  });
  cli.save({ at: template(20, 4), rollouts: template(25, 0), both: template(20, 5) });

  expect((await cli.run('check', 'at')).stdout).not.toContain('Firebase');
  for (const file of ['rollouts', 'both']) {
    expect((await cli.run('check', file)).stdout).toContain(
      'Firebase takes 24 running rollouts and experiments, and this has 25.',
    );
  }
});

test('reports a group name and a description that Firebase finds too long', async ({ cli }) => {
  const template = (extra: number) => ({
    parameterGroups: { ['g'.repeat(256 + extra)]: {} },
    version: { description: 'd'.repeat(1024 + extra) },
  });
  cli.save({ at: template(0), over: template(1) });

  expect((await cli.run('check', 'at', '--strict')).status).toBe(0);
  const { stdout } = await cli.run('check', 'over');
  expect(stdout).toContain("256 characters in a group's name, and this has 257.");
  expect(stdout).toContain("1,024 characters in a version's description, and this has 1,025.");
});

test('tells a flat config from a template, or is told', async ({ cli }) => {
  cli.save({
    terms: { conditions: 'No refunds', parameters: { a: 1 }, on: true },
    typo: { paramters: { a: { defaultValue: { value: '1' } } } },
  });
  expect((await cli.run('check', 'terms', '--json')).json).toMatchObject({
    ok: true,
    kind: 'flat',
  });
  expect(await cli.run('check', 'typo')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('it has "paramters" but no "parameters"'),
  });
  expect((await cli.run('check', 'typo', '--as', 'flat')).status).toBe(0);
});

test('checks the update policy on each platform', async ({ cli }) => {
  cli.save({
    'c.json': `{ "gate": {
"min_version": "3.0", "latest_version": "2.10",
"maintenance_mode": true, "maintenance_start": "2030-01-02", "maintenance_end": "2030-01-01",
"force_update_afer": "2030-01-01",
"platforms": {
"android": { "min_version": 1.10, "latest_version": "3.1" },
"ios": { "min_version": "1", "blocked_versions": ["2.10.0"] } } } }`,
  });
  const run = await cli.run('check', 'c.json', '--policy', 'gate', '--json');
  expect(placesOf(run)).toEqual(
    ['2:16', '3:81', '4:22', '6:29', '7:50'].map((place) => `${place} error update-policy`),
  );
  expect(run.json.findings[0].message).toContain('3.0 is above the latest, 2.10');
});

test('checks a policy in each branch, also one that is spread over names', async ({ cli }) => {
  const parameter = (base: string, others: Record<string, string>) => ({
    defaultValue: { value: base },
    conditionalValues: Object.fromEntries(
      Object.entries(others).map(([name, value]) => [name, { value }]),
    ),
  });
  const parameters = {
    update_policy: parameter('{}', { sale: '{"min_version":"9","latest_version":"8"}' }),
    min: parameter('1', { alps: '5', sale: '4' }),
    latest: parameter('2', { alps: '6' }),
  };
  cli.save({ t: { ...TEMPLATE, parameters } });
  const messages = async (...args: string[]) =>
    (await cli.run('check', 't', '--json', ...args)).json.findings.map(
      ({ message }: Finding) => message,
    );

  expect(await messages()).toEqual([expect.stringContaining('9 is above the latest, 8')]);
  expect(
    await messages('--policy-field', 'min_version=min', '--policy-field', 'latest_version=latest'),
  ).toEqual([expect.stringContaining('4 is above the latest, 2')]);
});

test("checks every branch and name against an app's keys", async ({ cli }) => {
  cli.makeApp();
  const text = (value: string) => ({ defaultValue: { value } });
  cli.save({
    'app/limits.ts': `import { Injectable } from '@angular/core';
      import './look.css';
      @Injectable({ providedIn: 'root' }) export class Shop {}
      export enum Limit { Page = 50 }
      console.log('Hello');
      setInterval(() => {}, 1000);`,
    'app/look.css': 'a {}',
    'keys.ts': `import { Limit } from '@app/limits';
      import { allOf, booleanKey, integerKey, jsonKey, stringKey } from 'ngx-liveconfig';
      import { rolloutKey } from 'ngx-liveconfig/targeting';
      import { z } from 'zod';
      export const keys = { shop: { size: integerKey('page_size', 1, { max: Limit.Page }) } };
      export const more = [stringKey('label', '', { maxLength: 5 }), rolloutKey('share')];
      export const both = allOf(booleanKey('dark_mode'), booleanKey('step_1'));
      export default jsonKey('banner', z.object({ title: z.string() }));`,
    't.json': {
      ...TEMPLATE,
      parameterGroups: {
        More: {
          parameters: {
            share: text('{"enabled":true,"rollout_percentage":200}'),
            banner: text('{"title":1}'),
            drak_mode: text('true'),
            step_2: text('true'),
            update_policy: text('{}'),
          },
        },
      },
    },
  });

  const { status, json } = await cli.run('check', 't.json', '--keys', 'keys.ts', '--json');

  const lines = cli.read('t.json').split('\n');
  expect(status).toBe(1);
  expect(
    json.findings.map(({ code, line, column, message }: Finding) => [
      code,
      lines[line - 1].slice(column - 1, column + 6),
      message,
    ]),
  ).toEqual([
    ['missing-name', '{', expect.stringContaining('"step_1"')],
    ['invalid-value', '"99"', expect.stringMatching(/under "sale".*at most 50/)],
    ['invalid-value', '"Buy it', expect.stringContaining('in variant "bold"')],
    ['undeclared-name', '"hint":', expect.any(String)],
    ['invalid-value', '"{\\"ena', expect.stringContaining('at most 100')],
    ['invalid-value', '"{\\"tit', expect.stringContaining('title: ')],
    ['misspelt-name', '"drak_m', expect.stringContaining('"dark_mode"')],
    ['undeclared-name', '"step_2', expect.any(String)],
  ]);
});

test('reads a keys file in UTF-16, in a project without Angular', async ({ cli }) => {
  const code = "\ufeffexport const key = { name: 'größe' as string, decode: String };";
  cli.save({ c: { größe: 1 }, 'keys.ts': Buffer.from(code, 'utf16le') });
  const { json } = await cli.run('check', 'c', '--keys', 'keys.ts', '--no-limits', '--json');
  expect(json).toMatchObject({ ok: true, findings: [] });
});

test('a keys file that cannot be used is misuse, with its cause', async ({ cli }) => {
  cli.save({
    'c.json': {},
    'alias.ts': "export * from '@lib/none';",
    'browser.ts': 'export const keys = window.keys;',
    'lib/none.ts': 'export const limit = 1;',
    'tsconfig.app.json': { compilerOptions: { paths: { '@lib/*': ['./lib/*'] } } },
  });
  for (const [args, message] of [
    [['alias.ts'], /alias\.ts:1:15: error: Could not resolve.*\n.*--tsconfig/],
    [['alias.ts', '--tsconfig', 'tsconfig.app.json'], /exports no keys/],
    [['browser.ts'], /window is not defined\n.*need no browser/],
    [['missing.ts'], /There is no file/],
  ] as const) {
    expect(await cli.run('check', 'c.json', '--keys', ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  }
});

test('comments and trailing commas are no finding', async ({ cli }) => {
  cli.save({ c: '{"on": true, /* note */ "n": 2,}' });
  const { json } = await cli.run('check', 'c', '--strict', '--json');
  expect(json).toMatchObject({ ok: true, findings: [] });
});

test('without keys, names what an app needs for a list, a template or XML', async ({ cli }) => {
  cli.save({
    toggles: { toggles: [{ name: 'on', enabled: true }] },
    menu: { menu: [{ name: 'Home', value: '/' }], message: 'Hello' },
    error: { error: 'Unauthorized' },
    t: TEMPLATE,
    xml: '<defaultsMap/>',
  });
  const strict = async (...args: string[]) => {
    const { status, stdout } = await cli.run('check', '--strict', ...args);
    return `${status} ${stdout}`;
  };

  expect(await strict('toggles')).toMatch(/^1 .*warning[^]*pick: flagList.*--as flag-list/);
  expect(await strict('toggles', '--as', 'flat')).toMatch(/^0 /);
  expect(await strict('toggles', '--as', 'flag-list')).toMatch(/^0 [^]*a list with 1 flag:/);
  expect(await strict('menu')).toMatch(/^0 /);
  expect(await strict('error')).toMatch(/^1 .*error: The answer is an error body/);
  expect(await cli.run('types', 'error')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('warning: The answer is an error body'),
  });
  expect(await strict('t')).toMatch(/^0 .*templateSource/);
  expect(await strict('xml')).toMatch(/^1 .*warning: Apps read JSON/);
  expect((await cli.run('publish', 'xml', '--to', 'out', '--strict')).status).toBe(0);
});

test('places the findings of a list of flags at their entries', async ({ cli }) => {
  cli.save({
    c: `{ "feature_management": { "feature_flags": [
{ "id": "new-look", "enabled": true, "conditions": { "client_filters": [{}] } },
{ "id": "size", "value": "ten" } ] } }`,
    'keys.mjs': keysFileOf({ size: ['numberKey', 1] }),
  });
  const run = await cli.run('check', 'c', '--as', 'flag-list', '-k', 'keys.mjs', '--json');
  expect(placesOf(run)).toEqual(['2:9 warning flag-list', '3:26 error invalid-value']);
});

test('follows the paths of keys and of the policy, and a flat name wins', async ({ cli }) => {
  cli.save({
    c: `{ "api.retries": 3, "api": {
"retries": "many",
"timeout": "long",
"ulr": "u",
"spare": 1 },
"hosts": ["a"], "Logging": { "Microsoft.Hosting": {
"level": "high" } },
"app": { "gate": {
"min_version": "2", "latest_version": "1" } } }`,
    'keys.mjs': keysFileOf({
      'api.retries': ['numberKey', 1],
      'api.timeout': ['numberKey', 1],
      'api.url': ['stringKey', ''],
      'hosts.0': ['stringKey', ''],
      'Logging.Microsoft.Hosting.level': ['numberKey', 1],
    }),
  });
  const args = ['-k', 'keys.mjs', '--policy', 'app.gate', '--no-limits', '--json'];
  expect(placesOf(await cli.run('check', 'c', ...args))).toEqual([
    '3:12 error invalid-value',
    '4:1 error misspelt-name',
    '5:1 warning undeclared-name',
    '7:10 error invalid-value',
    '9:16 error update-policy',
  ]);
});

test("follows a path into each branch of a template's JSON", async ({ cli }) => {
  const api = {
    defaultValue: { value: '{"timeout":5}' },
    conditionalValues: { alps: { value: '{"timeout":"long"}' } },
  };
  cli.save({
    t: { ...TEMPLATE, parameters: { api } },
    'keys.mjs': keysFileOf({ 'api.timeout': ['numberKey', 1] }),
  });
  const { json } = await cli.run('check', 't', '-k', 'keys.mjs', '--json');
  expect(json.findings.map(({ message }: Finding) => message)).toEqual([
    expect.stringContaining('"api.timeout" under "alps" cannot be "long"'),
  ]);
});

test('says where digits are lost: in a template, in JSON text and in defaults', async ({ cli }) => {
  cli.save({
    t: '{"parameters":{"v":{"defaultValue":{"value":1.10}}}}',
    text: { user: '{"id":1234567890123456789}' },
    a: '{"app":{"v":1.10}}',
    b: '{"app":{"v":1.1}}',
  });
  expect((await cli.run('check', 't')).stdout).toContain('1.10 becomes 1.1 in a template');
  expect((await cli.run('check', 'text')).stdout).toContain('reads as 1234567890123456800');
  for (const command of ['defaults', 'types']) {
    expect((await cli.run(command, 'a')).stderr).toContain('a:1:13: warning: The number 1.10');
  }
  expect((await cli.run('diff', 'a', 'b')).stdout).toContain('1 change');
  expect((await cli.run('preview', 'a')).stdout).toContain('app = {"v":1.10}');
});
