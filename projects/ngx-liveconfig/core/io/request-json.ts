import type { Readable } from '../diagnosis/read-loosely';
import { assertPayloadSize } from '../model/config-snapshot';
import { ConfigError } from '../model/config-error';
import { readJson } from '../model/read-json';
import { FetchFunction } from '../model/config-source';

/** Milliseconds to wait, from a `Retry-After` header in seconds or as a date. */
export function readRetryAfter(headers: Headers): number | undefined {
  const text = headers.get('retry-after') ?? '';
  // The server's own date makes the wait independent of the device clock.
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  const wait = isNaN(+text) ? Date.parse(text) - now : +text * 1000;
  return wait > 0 ? wait : undefined;
}

async function readBytes(response: Response): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  const reader = response.body?.getReader();
  let size = 0;
  try {
    for (let chunk; (chunk = (await reader?.read())?.value);) {
      assertPayloadSize((size += chunk.length));
      chunks.push(chunk);
    }
  } finally {
    reader?.cancel().catch(() => undefined);
  }
  const bytes = new Uint8Array(size);
  for (const chunk of chunks.reverse()) bytes.set(chunk, (size -= chunk.length));
  return bytes;
}

/** Makes one request and reads its JSON. After a 304 there is no body. */
export async function requestJson(
  send: FetchFunction,
  url: string,
  init: RequestInit,
): Promise<Partial<Readable> & { readonly headers: Headers }> {
  // A query or a user name may hold a token, and so may the text of the platform's own errors.
  const address = url.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//');
  try {
    const response = await send(url, init);
    const { status, headers } = response;
    if (status === 304) return { headers };
    if (!response.ok) {
      response.body?.cancel().catch(() => undefined);
      const retryAfter = readRetryAfter(headers);
      throw new ConfigError('http-status', `${address} answered ${status}.`, {
        status,
        retryAfter,
      });
    }
    return { ...(await readJson(await readBytes(response))), headers };
  } catch (error) {
    throw error instanceof ConfigError
      ? error
      : new ConfigError('network', `The request to ${address} failed.`);
  }
}
