// Gives the Angular features input of a chosen size, and says what they made of it.
import { World } from './app.mjs';
import { HttpErrorResponse, provideHttpClient, withFetch } from '@angular/common/http';
import * as lib from 'ngx-liveconfig';
import { ErrorMessages } from 'ngx-liveconfig/errors';
import { Preferences } from 'ngx-liveconfig/preferences';

const realFetch = globalThis.fetch;

/** Gives `updated`, or the code of the error. */
export function download(path, transport) {
  const world = new World('http');
  world.fetch = (url, init) => realFetch(url, init);
  return world.launch(
    async ({ config }) => {
      const { outcome, error } = await config.fetch();
      return error?.code ?? outcome;
    },
    {
      options: { source: lib.httpSource(path), context: {} },
      features: transport === 'fetch' ? [] : [lib.withHttpClient()],
      providers: [
        transport === 'HttpClient on XHR' ? provideHttpClient() : provideHttpClient(withFetch()),
      ],
    },
  );
}

export function loadPreferences(path) {
  const world = new World('http');
  world.routes.preferences = (init) => realFetch(path, init);
  return world.launch(async ({ get }) => {
    const { outcome, error } = await get(Preferences).reload();
    return error?.code ?? outcome;
  });
}

/** The text for a failed request with this body, given a catalogue. */
export function errorText(catalogue, error) {
  const world = new World('http');
  world.routes.http = () => Response.json({ values: { error_messages: catalogue } });
  return world.launch(async ({ get, config }) => {
    await config.ready;
    return get(ErrorMessages).textOf(new HttpErrorResponse({ error, status: 500 }));
  });
}
