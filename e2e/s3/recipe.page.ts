import { httpSource } from 'ngx-liveconfig/core';

/** Reads a config as an app does. */
export async function readConfig(url: string): Promise<unknown> {
  const { signal } = new AbortController();
  return httpSource(url).fetch({
    context: { id: 'reader' },
    signal,
    fetch: fetch.bind(globalThis),
  });
}
