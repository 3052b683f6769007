import { readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { ConfigError, ConfigValues, createConfigClient, readJson } from 'ngx-liveconfig/core';
import { firstValueFrom } from 'rxjs';
import { CommandError, FINDINGS, MISUSE } from './command';

/** The most that a client reads. */
export const MAX_BYTES = 16 * 1024 * 1024;

/** Reads a config through a real client, so that it refuses, with a `ConfigError`, what apps do. */
export async function parseConfig(bytes: Uint8Array): Promise<ConfigValues> {
  const values = readJson(bytes) as ConfigValues;
  const client = createConfigClient({
    source: { fetch: () => ({ values }) },
    logger: { warn: () => undefined },
  });
  try {
    const { error } = await client.fetch();
    if (error) throw error;
    return (await firstValueFrom(client.fetched$)).values;
  } finally {
    client.destroy();
  }
}

/** Reads a config file, or throws a `CommandError` that names the file and the cause. */
export async function readConfigFile(file: string): Promise<ConfigValues> {
  try {
    const stats = await stat(file);
    if (!stats.isFile()) throw new CommandError(MISUSE, `${file} is not a file. Name a JSON file.`);
    if (stats.size > MAX_BYTES) {
      throw new ConfigError('limit-exceeded', 'The config is over 16 MiB.');
    }
    return await parseConfig(await readFile(file));
  } catch (error) {
    if (error instanceof CommandError) throw error;
    if (error instanceof ConfigError) throw new CommandError(FINDINGS, `${file}: ${error.message}`);
    const { code, message } = error as NodeJS.ErrnoException;
    throw new CommandError(
      MISUSE,
      code === 'ENOENT'
        ? `There is no file at ${resolve(file)}.`
        : `Cannot read ${file}: ${message}`,
    );
  }
}
