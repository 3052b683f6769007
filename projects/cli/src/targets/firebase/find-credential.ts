import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { ɵjson } from 'ngx-liveconfig/internal';
import { CommandError, MISUSE } from '../../command';

export const SIGN_IN =
  'Run "gcloud auth application-default login", or set GOOGLE_APPLICATION_CREDENTIALS to the path of a service account\'s key file.';

/** The text fields of one of Google's credential files. */
export interface Credential {
  /** Where it came from, for messages. */
  readonly origin: string;
  readonly fields: Readonly<Record<string, string | undefined>>;
}

function gcloudFolder({ CLOUDSDK_CONFIG, APPDATA }: NodeJS.ProcessEnv): string {
  if (CLOUDSDK_CONFIG) return CLOUDSDK_CONFIG;
  return join(
    process.platform === 'win32' && APPDATA ? APPDATA : join(homedir(), '.config'),
    'gcloud',
  );
}

export function unusable({ origin }: Pick<Credential, 'origin'>, problem: string): CommandError {
  return new CommandError(MISUSE, `The Google credential in ${origin} ${problem}. ${SIGN_IN}`);
}

/** Looks where Google's libraries do, except that it never asks a metadata server. */
export async function findCredential(env: NodeJS.ProcessEnv): Promise<Credential> {
  const named = env['GOOGLE_APPLICATION_CREDENTIALS'];
  const path = named || join(gcloudFolder(env), 'application_default_credentials.json');
  // The variable is sometimes given the key itself, so neither it nor an error about it is quoted.
  const origin = named ? 'the file that GOOGLE_APPLICATION_CREDENTIALS names' : path;
  let content: unknown;
  try {
    content = JSON.parse((await readFile(path, 'utf8')).trim());
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'ENOENT')
      throw unusable({ origin }, code ? `cannot be read (${code})` : 'is not JSON');
    throw new CommandError(
      MISUSE,
      `There is no Google credential: ${origin} does not exist. ${SIGN_IN}`,
    );
  }
  const entries = Object.entries(ɵjson.isRecord(content) ? content : {});
  const texts = entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string');
  return { origin, fields: Object.fromEntries(texts) };
}
