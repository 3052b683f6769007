import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleScript } from '../support/bundles.mjs';
import { ROOT } from '../support/paths';
import { buildChunks, expect, test } from './firebase-test';

/** Runs a script in Node. It fails on a timer that keeps the process alive, and on loading the SDK. */
function runOnServer(contents: string, folder: string): unknown {
  const outfile = join(folder, 'server.mjs');
  writeFileSync(outfile, bundleScript(contents, ROOT, { external: ['firebase/*'] }));
  return JSON.parse(execFileSync(process.execPath, [outfile], { timeout: 20_000 }).toString());
}

test('the Remote Config SDK is in a lazy chunk', async () => {
  const chunks = await buildChunks('firebase.page.ts');
  const initial = new Set(['main.js']);
  for (const name of initial) {
    const imports = chunks.get(name)!.matchAll(/(?:from|^import) "\.\/(.+?)"/gm);
    for (const [, imported] of imports) initial.add(imported);
  }
  for (const host of ['firebaseremoteconfig.googleapis', 'firebaseinstallations.googleapis']) {
    const holders = [...chunks.keys()].filter((name) => chunks.get(name)!.includes(host));
    expect(holders).toHaveLength(1);
    expect([...initial]).not.toContain(holders[0]);
  }
});

test('on a server firebaseSource gives defaults, and leaves no timer', async ({ folder }) => {
  const script = `
    import { createConfigClient, stringKey } from 'ngx-liveconfig/core';
    import { firebaseSource } from 'ngx-liveconfig/firebase';

    const said = [];
    const source = firebaseSource(() => said.push('asked for the app'));
    const client = createConfigClient({ source, logger: { warn: (text) => said.push(text) } });
    const { origin, fetch, loading } = await client.start();
    const results = [await client.setContext({ id: 'a' }), await client.fetch({ force: true })];
    const value = client.get(stringKey('greeting', 'default'));
    const timers = process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout');
    console.log(JSON.stringify({ origin, fetch, loading, results, value, said, timers }));`;
  expect(runOnServer(script, folder)).toEqual({
    origin: 'default',
    fetch: 'none',
    loading: false,
    results: [{ outcome: 'throttled' }, { outcome: 'throttled' }],
    value: 'default',
    said: [],
    timers: [],
  });
});

test('on a server templateSource evaluates a Firebase server template', async ({ folder }) => {
  const customSignal = {
    customSignalOperator: 'STRING_EXACTLY_MATCHES',
    customSignalKey: 'plan',
    targetCustomSignalValues: ['pro'],
  };
  const template = {
    conditions: [{ name: 'pro', condition: { orCondition: { conditions: [{ customSignal }] } } }],
    parameters: {
      greeting: { defaultValue: { value: 'hi' }, conditionalValues: { pro: { value: 'hi, pro' } } },
    },
    etag: 'etag-1',
  };
  const script = `
    import { createConfigClient } from 'ngx-liveconfig/core';
    import { templateSource } from 'ngx-liveconfig/targeting';

    const source = templateSource({ fetch: async () => ({ values: ${JSON.stringify(template)} }) });
    const greet = async (plan) => {
      const client = createConfigClient({ source, context: { signals: { plan } } });
      await client.start();
      return client.getByName('greeting');
    };
    console.log(JSON.stringify([await greet('pro'), await greet('free')]));`;
  expect(runOnServer(script, folder)).toEqual(['hi, pro', 'hi']);
});
