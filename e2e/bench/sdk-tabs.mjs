import assert from 'node:assert/strict';
import { importTypeScript } from '../support/bundles.mjs';
import { call } from './browser.mjs';

export const FLAGS = 2000;

/** Each flag's remote value. Every default is false, and the first flag is on. */
const flags = Array.from({ length: FLAGS }, (_, n) => [`flag_${n}`, (n * n) % 7 < 2]);
export const expected = flags.map(([, value]) => value);

const valuesAs = (shape) => Object.fromEntries(flags.map(([name, value]) => [name, shape(value)]));
const ANSWERS = {
  '/config.json': valuesAs((value) => value),
  '/ofrep/v1/evaluate/flags': {
    flags: flags.map(([key, value]) => ({ key, value, reason: 'STATIC' })),
  },
  '/api/features/key': { features: valuesAs((defaultValue) => ({ defaultValue })) },
  // Unleash's front-end API lists only the flags that are on.
  '/api/frontend': {
    toggles: flags
      .filter(([, value]) => value)
      .map(([name]) => ({
        name,
        enabled: true,
        variant: { name: 'disabled', enabled: false },
        impressionData: false,
      })),
  },
};

const { answerInstallations, FirebaseBackend } = await importTypeScript(
  'e2e/sources/firebase-backend.ts',
);

/**
 * Opens a tab for each SDK, which fetches the flags in its own protocol and must read them all
 * right. From then on the backends answer nothing, so that a later value can only be a cached one.
 */
export async function openSdkTabs({ serve, open }, names) {
  const firebase = new FirebaseBackend();
  firebase.entries = () => valuesAs(String);
  let isAnswering = true;
  const backend = (request, response) => {
    if (!isAnswering) return;
    const answer = ANSWERS[request.url.split('?')[0]];
    if (!answer) return firebase.listener(request, response);
    response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify(answer));
  };

  const tabs = {};
  for (const name of names) {
    const page = (tabs[name] = await open(await serve(backend)));
    const strays = await answerInstallations(page);
    assert.deepEqual(await call(page, 'sdks', 'fetchFlags', name, FLAGS), expected, name);
    assert.deepEqual(strays, []);
    // Routing turns the HTTP cache off.
    await page.unrouteAll();
  }
  isAnswering = false;
  return tabs;
}
