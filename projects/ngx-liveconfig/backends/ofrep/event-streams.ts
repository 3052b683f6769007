import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';

const DEFAULT_INACTIVITY_SECONDS = 120;
// Each holds a connection, and over HTTP/1.1 a browser has six for a host.
const MAX_STREAMS = 4;

/** Where a service announces changes. A URL may hold a secret anywhere, so it stays in memory. */
export interface EventStreams {
  readonly urls: readonly string[];
  /** The service's origin, which alone may get its credentials. */
  readonly ownOrigin?: string;
  /** Milliseconds in the background after which they are closed. */
  readonly inactivityDelay: number;
}

/** Resolves an address as `fetch` does. */
function originOf(address: string): string | undefined {
  try {
    return new URL(address, globalThis.document?.baseURI ?? globalThis.location?.href).origin;
  } catch {
    return undefined;
  }
}

function urlOf({ url, endpoint }: ConfigValues, baseUrl: string): string[] {
  const { origin, requestUri } = ɵjson.isRecord(endpoint) ? endpoint : {};
  const target = url ?? requestUri;
  if (typeof target !== 'string' || !target) return [];
  try {
    const base = typeof origin === 'string' && origin ? origin : baseUrl;
    const { href, protocol } = new URL(target, originOf(base));
    return /^https?:$/.test(protocol) ? [href] : [];
  } catch {
    return [];
  }
}

/** Reads an answer's `eventStreams`, passing over entries that cannot be used. */
export function readEventStreams(entries: unknown, baseUrl: string): EventStreams {
  const streams = (Array.isArray(entries) ? entries : [])
    .filter(ɵjson.isRecord)
    .filter(({ type }) => type === 'sse');
  const seconds = streams
    .map(({ inactivityDelaySec }) => inactivityDelaySec)
    .find((delay): delay is number => typeof delay === 'number' && delay > 0);
  return {
    urls: [...new Set(streams.flatMap((stream) => urlOf(stream, baseUrl)))].slice(0, MAX_STREAMS),
    ownOrigin: originOf(baseUrl),
    inactivityDelay: (seconds ?? DEFAULT_INACTIVITY_SECONDS) * 1000,
  };
}

/** The query for the fetch that an event calls for, or `undefined` if it calls for none. */
export function readEvent(data: string): string | undefined {
  let event: unknown;
  try {
    event = JSON.parse(data);
  } catch {
    return undefined;
  }
  if (!ɵjson.isRecord(event) || event['type'] !== 'refetchEvaluation') return undefined;
  const query = new URLSearchParams();
  const hints = { flagConfigEtag: event['etag'], flagConfigLastModified: event['lastModified'] };
  for (const [name, hint] of Object.entries(hints)) {
    if (typeof hint === 'string' || typeof hint === 'number') query.set(name, String(hint));
  }
  return query.toString();
}
