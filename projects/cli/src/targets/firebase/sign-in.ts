import { exec } from 'node:child_process';
import { createSign } from 'node:crypto';
import { promisify } from 'node:util';
import { CommandError, MISUSE } from '../../command';
import { valueAt } from '../../input/read-config';
import { send } from '../request';
import { Credential, findCredential, unusable } from './find-credential';
import { isWebUrl, jsonOf } from './wire';

const TOKEN_URI = 'https://oauth2.googleapis.com/token';
const SCOPE = 'https://www.googleapis.com/auth/firebase.remoteconfig';
// `fetch` would quote a header that it cannot send.
const HEADER_VALUE = /^[!-~]+$/;
const GCLOUD = 'gcloud auth application-default print-access-token';

/** What a request needs to be let in. */
export interface Access {
  readonly token: string;
  /** The project that is charged for the requests of a person. */
  readonly quotaProject?: string;
}

function required(credential: Credential, name: string): string {
  const value = credential.fields[name];
  if (!value) throw unusable(credential, `has no "${name}"`);
  return value;
}

function signAssertion(credential: Credential, audience: string): string {
  const now = Math.floor(Date.now() / 1000);
  const iss = required(credential, 'client_email');
  const key = required(credential, 'private_key');
  const content = [
    { alg: 'RS256', typ: 'JWT', kid: credential.fields['private_key_id'] },
    { iss, scope: SCOPE, aud: audience, iat: now, exp: now + 3600 },
  ]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  try {
    return `${content}.${createSign('RSA-SHA256').update(content).sign(key, 'base64url')}`;
  } catch {
    throw unusable(credential, 'has a damaged "private_key"');
  }
}

async function exchange(
  credential: Credential,
  url: string,
  grant: Record<string, string>,
): Promise<unknown> {
  if (!isWebUrl(url))
    throw unusable(credential, 'has a "token_uri" that is not a plain HTTP(S) URL');
  const { status, bytes } = await send(
    new Request(url, { method: 'POST', body: new URLSearchParams(grant) }),
  );
  const answer = jsonOf({ bytes });
  if (status === 200) return valueAt(answer, ['access_token']);
  if (status === 429 || status >= 500) {
    throw new CommandError(MISUSE, `Google's sign-in answered ${status}. Try again in a moment.`);
  }
  // Only the code is quoted, since the description may repeat what was sent.
  const code = /^[a-z]+(_[a-z]+)+$/.exec(String(valueAt(answer, ['error'])))?.[0];
  throw unusable(credential, `was refused (${code ?? status})`);
}

async function askGcloud(credential: Credential, env: NodeJS.ProcessEnv): Promise<string> {
  try {
    // Through a shell, because on Windows gcloud is a batch file.
    return (await promisify(exec)(GCLOUD, { env, timeout: 60_000 })).stdout.trim();
  } catch {
    throw unusable(credential, `is of a type that needs gcloud, and "${GCLOUD}" failed`);
  }
}

function tokenFor(credential: Credential, env: NodeJS.ProcessEnv): Promise<unknown> {
  const url = credential.fields['token_uri'] || TOKEN_URI;
  switch (required(credential, 'type')) {
    case 'service_account':
      return exchange(credential, url, {
        grant_type: 'urn:ietf:params:oauth:grant-type:jwt-bearer',
        assertion: signAssertion(credential, url),
      });
    case 'authorized_user':
      return exchange(credential, url, {
        grant_type: 'refresh_token',
        client_id: required(credential, 'client_id'),
        client_secret: required(credential, 'client_secret'),
        refresh_token: required(credential, 'refresh_token'),
      });
    default:
      return askGcloud(credential, env);
  }
}

/** Turns the credential of this environment into an access token. */
export async function signIn(env: NodeJS.ProcessEnv): Promise<Access> {
  const given = env['CLOUDSDK_AUTH_ACCESS_TOKEN']?.trim();
  const credential: Credential = given
    ? { origin: 'CLOUDSDK_AUTH_ACCESS_TOKEN', fields: {} }
    : await findCredential(env);
  const token = given || (await tokenFor(credential, env));
  if (typeof token !== 'string' || !HEADER_VALUE.test(token)) {
    throw unusable(credential, 'gave no access token');
  }
  const quotaProject = env['GOOGLE_CLOUD_QUOTA_PROJECT'] || credential.fields['quota_project_id'];
  if (quotaProject && !HEADER_VALUE.test(quotaProject)) {
    throw unusable(credential, 'has a quota project that is no project id');
  }
  return { token, quotaProject };
}
