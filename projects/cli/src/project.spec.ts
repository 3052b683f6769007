import { join } from 'node:path';
import { CLI } from '../../../e2e/support/paths';
import { startCli } from '../../../e2e/support/run-cli';
import { startNode } from '../../../e2e/support/start-node.mjs';
import { expect, refusal, test } from '../test-support/live-test';

test('liveconfig.json names targets, from any folder below it', async ({ cli, folder }) => {
  const project = `{ // Ours
    "targets": { "prod": "sites/prod", "staging": { "to": "sites/staging", "policy": "gate" } },
    "default": "staging",
  }`;
  cli.save({ 'liveconfig.json': Buffer.from(`\ufeff${project}`, 'utf16le'), 'src/a': '' });
  const run = (...args: string[]) => startCli(join(folder, 'src'), [...args, '--yes']);

  await run('set', 'a', '1', '--to', 'prod');
  await run('maintenance', 'on');

  expect(cli.read('sites/prod/config.json')).toBe('{"a":1}\n');
  expect(cli.read('sites/staging/config.json')).toBe('{"gate":{"maintenance_mode":true}}\n');
  expect(await run('set', 'a', '2', '--to', 'prdo')).toMatchObject(refusal(2, 'mean "prod"?'));
});

test('a slip in liveconfig.json is named', async ({ cli }) => {
  for (const [project, message] of [
    [{ targets: { a: { to: 'a', webhok: '' } } }, '"targets.a.webhok". Did you mean "webhook"?'],
    [{ targets: { a: {} } }, '"targets.a.to" must be a folder or an address'],
    [{ targets: { prod: 'a' }, default: 'prdo' }, 'Did you mean "prod"?'],
    [{ targets: { a: 'gs://bucket' }, default: 'a' }, '"gs://" is no kind of target'],
    [{ target: { prod: 'a' } }, 'Did you mean "targets"?'],
    [{ targets: { prod: null } }, '"targets.prod" must be a folder'],
    [{ targets: { prod: '' } }, '"targets.prod.to" must be a folder'],
    ['{ "targets": { "a": "a", "a": "b" } }', 'is already set'],
  ] as const) {
    cli.save({ 'liveconfig.json': project });
    expect(await cli.run('get')).toMatchObject(refusal(2, message));
  }
});

test('a config that happens to be named liveconfig.json is just a config', async ({ cli }) => {
  for (const config of [{ keys: 3 }, { targets: { sales: 100 }, page_size: 20 }]) {
    cli.save({ 'liveconfig.json': config });
    expect((await cli.run('check', 'liveconfig.json')).status).toBe(0);
    expect((await cli.run('publish', 'liveconfig.json', '--to', 'out', '--force')).status).toBe(0);
  }
});

test("the policy's place needs no targets, and a target's own wins", async ({ cli, live }) => {
  const policyFields = { maintenance_mode: 'down' };
  cli.save({ 'liveconfig.json': { policyFields } });
  await live.edit('maintenance', 'on');
  cli.save({
    'liveconfig.json': { policyFields, targets: { out: { to: 'out', policy: 'gate' } } },
  });
  await live.edit('maintenance', 'on');

  expect(live.json()).toEqual({ down: true, gate: { maintenance_mode: true } });
});

test("preview and types take the policy's place from liveconfig.json, but not its keys", async ({
  cli,
}) => {
  cli.makeApp();
  const config = { gate: { maintenance_mode: true }, size: '20' };
  cli.save({ config, 'liveconfig.json': { keys: 'keys.ts', policy: 'gate' } });

  // The keys file is yet to be written, so `types` must not ask for it.
  expect((await cli.run('types', 'config', '--json')).json.names).toEqual(['size']);
  cli.save({
    'keys.ts': `import { numberKey } from 'ngx-liveconfig/core';
      export const size = numberKey('size', 1);`,
  });
  const { json } = await cli.run('preview', 'config', '--json');

  expect([json.values, json.gate.kind]).toEqual([config, 'maintenance']);
  const withKeys = await cli.run('preview', 'config', '--keys', 'keys.ts', '--json');
  expect(withKeys.json.values).toEqual({ size: 20 });
});

test('each command that reads a file takes its kind from liveconfig.json', async ({
  cli,
  folder,
}) => {
  cli.save({ list: [{ name: 'beta', enabled: true }], 'liveconfig.json': { as: 'flag-list' } });
  for (const args of [['preview'], ['types'], ['defaults'], ['diff', 'list']]) {
    expect(await cli.run(...args, 'list'), args[0]).toMatchObject({ status: 0, stderr: '' });
  }
  const server = await startNode([CLI, 'serve', 'list', '-p', '0'], / at (http\S+) /, {
    cwd: folder,
  });
  const served = await fetch(server.url)
    .then((answer) => answer.json())
    .finally(server.stop);
  expect(served).toEqual([{ name: 'beta', enabled: true }]);

  cli.save({ 'liveconfig.json': { targets: { prod: { to: 'out', as: 'flag-list' } } } });
  await cli.run('publish', 'list', '--to', 'prod');
  expect((await cli.run('diff', 'list', 'live', '--to', 'prod')).stdout).toBe('0 changes\n');
});
