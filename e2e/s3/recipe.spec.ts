import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { bundle, openScript } from '../sources/source-page';
import { CLI, ROOT } from '../support/paths';
import { startCli } from '../support/run-cli';
import { expect, test } from './s3-test';

declare function readConfig(url: string): Promise<unknown>;

const SCRIPT = `import { readConfig } from '../s3/recipe.page'; Object.assign(window, { readConfig });`;
const guide = readFileSync(join(ROOT, 'docs/hosting.md'), 'utf8');
const recipe = /^## S3$.*?^```bash\n(.*?)^```/ms.exec(guide)?.[1] ?? 'false';

function runShell(script: string, cwd: string, env: NodeJS.ProcessEnv): Promise<unknown> {
  const npx = `npx() { shift; node "${CLI}" "$@"; }`;
  return promisify(execFile)('/bin/sh', ['-ec', `${npx}\n${script}`], { cwd, env });
}

test("after the guide's recipe, a browser on another origin reads, revalidates and follows a rollback", async ({
  seaweed,
  site,
  cli,
  folder,
  page,
  listen,
}) => {
  const [bucket] = site.path.split('/');
  cli.save({ 'config.json': { page_size: 6 } });
  await runShell(recipe.replaceAll('my-config', bucket), folder, site.env);

  const url = `${seaweed.endpoint}/${site.path}/config.json`;
  const { headers } = await fetch(url);
  expect(headers.get('content-type')).toBe('application/json');
  expect(headers.get('cache-control')).toBe('no-cache');
  expect((await fetch(url.replace('config.json', 'versions/1/version.json'))).status).toBe(403);

  // The page sees a 304 as the 200 that its cache holds.
  const statuses: number[] = [];
  await openScript(page, listen, bundle(SCRIPT));
  const network = await page.context().newCDPSession(page);
  network.on('Network.responseReceivedExtraInfo', ({ statusCode, headers }) => {
    if (Object.keys(headers).some((name) => /^etag$/i.test(name))) statuses.push(statusCode);
  });
  await network.send('Network.enable');
  const read = (): Promise<unknown> => page.evaluate((address) => readConfig(address), url);

  expect(await read()).toMatchObject({ values: { page_size: 6 } });
  expect(await read()).toMatchObject({ values: { page_size: 6 } });
  expect((await site.set('page_size', '7')).status).toBe(0);
  expect(await read()).toMatchObject({ values: { page_size: 7 } });
  expect((await site.run(['rollback', '1'])).json).toMatchObject({ version: 3, rollbackOf: 1 });
  expect(await read()).toMatchObject({ values: { page_size: 6 } });
  await expect.poll(() => statuses).toEqual([200, 304, 200, 200]);
});

test('a released folder that is synced to a bucket goes on there, and back in a folder', async ({
  site,
  cli,
  folder,
}) => {
  const fixture = join(ROOT, 'projects/cli/src/targets/folder/format-1.fixture.json');
  cli.save(JSON.parse(readFileSync(fixture, 'utf8')));
  await runShell(`aws s3 sync out s3://${site.path}`, folder, site.env);

  expect((await site.run(['rollback', '2'])).json).toMatchObject({ version: 4 });
  expect(await site.read()).toEqual({ page_size: 30 });
  expect(await site.numbers()).toEqual([4, 3, 2, 1]);

  await runShell(`aws s3 sync s3://${site.path} back`, folder, site.env);
  expect((await cli.run('versions', '--to', 'back', '--json')).json.current).toBe(4);
  expect((await cli.run('rollback', '4', '--to', 'back', '--json')).json.version).toBe(5);
});

test("a project's target gives the endpoint, a prefix of any text and Cache-Control", async ({
  seaweed,
  site,
  cli,
  folder,
}) => {
  const [to, cacheControl] = [`s3://${site.path}/a b+c&(ü)%2F/`, 'public, max-age=0, s-maxage=30'];
  cli.save({
    'liveconfig.json': { targets: { prod: { to, cacheControl, endpoint: seaweed.endpoint } } },
    'config.json': { page_size: 6 },
  });
  const env = { ...site.env, AWS_ENDPOINT_URL: 'not an address' };
  const run = (...args: string[]) =>
    startCli(folder, [...args, '--to', 'prod', '--json'], [], { env });

  expect((await run('publish', 'config.json')).json).toMatchObject({ version: 1 });
  expect((await run('versions')).json).toMatchObject({ current: 1, versions: [{ version: 1 }] });
  const live = await seaweed.fetch(
    `${site.path}/${encodeURIComponent('a b+c&(ü)%2F')}/config.json`,
  );
  expect(live.headers.get('cache-control')).toBe(cacheControl);
});
