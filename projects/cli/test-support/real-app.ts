import { pathToFileURL } from 'node:url';
import type * as Core from 'ngx-liveconfig/core';
import { CORE_BUNDLE } from '../../../e2e/support/paths';

export const core: typeof Core = await import(pathToFileURL(CORE_BUNDLE).href);

/** Keys by name, as the builder's name and the default. */
export type KeyTable = Record<
  string,
  readonly ['booleanKey' | 'numberKey' | 'stringKey', boolean | number | string]
>;

/** A keys file for the command, with the same keys that {@link runApp} makes. */
export function keysFileOf(table: KeyTable): string {
  const calls = Object.entries(table).map(
    ([name, [builder, fallback]]) => `core.${builder}(...${JSON.stringify([name, fallback])})`,
  );
  return `import * as core from ${JSON.stringify(CORE_BUNDLE)};\nexport const keys = [${calls}];`;
}

interface AppOptions {
  readonly keys: KeyTable;
  readonly id?: string;
  readonly pick?: Core.HttpSourceOptions['pick'];
}

interface AppRun {
  /** Why the last file was refused, if it was. */
  readonly refusal?: string;
  readonly warnings: readonly string[];
  readonly values: Record<string, unknown>;
}

/** A real client that fetches each of the URLs in turn, as if one file changed. */
export async function runApp(
  urls: string[],
  { keys: table, id, pick }: AppOptions,
): Promise<AppRun> {
  const keys = Object.entries(table).map(([name, [builder, fallback]]) =>
    (core[builder] as (name: string, fallback: unknown) => Core.ConfigKey)(name, fallback),
  );
  let current = '';
  const source = core.httpSource(urls[0], { pick, fetch: (_, init) => fetch(current, init) });
  const logger = { warn: (): void => undefined };
  const client = core.createConfigClient({ source, keys, context: { id }, logger });
  const warnings: string[] = [];
  client.events$.subscribe((event) => {
    if (event.type === 'source-issue') warnings.push(event.error.message);
  });
  let error: Core.ConfigError | undefined;
  for (current of urls) ({ error } = await client.fetch({ force: true }));
  // Only development builds add the general cure of a code.
  const refusal = error?.message.replace(new core.ConfigError(error.code, '').message, '');
  // The diagnosis of a file that is taken follows the fetch.
  await new Promise((resolve) => setTimeout(resolve));
  const values = Object.fromEntries(keys.map((key) => [key.name, client.get(key)]));
  client.destroy();
  return { refusal, warnings, values };
}
