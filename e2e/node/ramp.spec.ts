import { execFile } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { CORE_BUNDLE } from '../support/paths';
import { expect, test } from '../support/server-test';

test('a program ends while a ramp still has a step ahead', async () => {
  const program = `
    import { booleanKey, createConfigClient } from '${pathToFileURL(CORE_BUNDLE).href}';
    const ramp = [{ at: '2999-01-01T00:00Z', percentage: 100 }];
    const values = { search: { enabled: true, rollout_percentage: 0, ramp } };
    const client = createConfigClient({ source: { fetch: async () => ({ values }) } });
    await client.start();
    console.log(JSON.stringify(client.details(booleanKey('search'))));`;

  const args = ['--input-type=module', '--eval', program];
  const { stdout } = await promisify(execFile)(process.execPath, args, { timeout: 20_000 });

  expect(JSON.parse(stdout)).toEqual({ value: false, source: 'remote' });
});
