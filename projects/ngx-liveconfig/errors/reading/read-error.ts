import { ExtractedError } from '../error-types';
import { ErrorFacts, field, isText, toCodes, toParams } from './error-facts';
import { isHttpError, readResponse } from './read-response';

const MAX_CAUSES = 8;

// How Chrome, Firefox, Safari and Node word a `fetch()` that got no answer.
const NO_ANSWER = /^(Failed to fetch|NetworkError when|Load failed|fetch failed)/;
// A chunk can also fail because a deploy has removed it.
const NO_CHUNK = /dynamically imported module|^Importing a module script/;

/** An error and those behind it. zone.js wraps a rejection, and `resource()` sets a cause. */
export function causeChain(error: unknown): unknown[] {
  const chain = [error];
  while (chain.length < MAX_CAUSES) {
    const cause = field(chain.at(-1), 'rejection') ?? field(chain.at(-1), 'cause');
    if (!cause || chain.includes(cause)) break;
    chain.push(cause);
  }
  return chain;
}

function ownCodes(error: unknown, isOnline: boolean): string[] {
  const [code, name, message] = ['code', 'name', 'message'].map((part) => field(error, part));
  // Not a number: Angular's errors and the DOM's have one, which means nothing to a catalogue.
  if (isText(code)) return toCodes(code);
  if (name === 'TimeoutError') return ['timeout'];
  if (name === 'AbortError') return ['aborted'];
  if (name !== 'TypeError' || !isText(message)) return [];
  return (NO_CHUNK.test(message) ? !isOnline : NO_ANSWER.test(message)) ? ['offline'] : [];
}

/** The outermost error of a chain that says what went wrong, else the error itself. */
export function tellingError(error: unknown, isOnline: boolean): unknown {
  return (
    causeChain(error).find((link) => isHttpError(link) || ownCodes(link, isOnline).length) ?? error
  );
}

/** Reads an error by the built-in rules. `body` stands in for that of an HTTP error. */
export function readError(error: unknown, isOnline: boolean, body?: unknown): ErrorFacts {
  const telling = tellingError(error, isOnline);
  return isHttpError(telling)
    ? readResponse(telling, body)
    : { codes: ownCodes(telling, isOnline), params: toParams(field(telling, 'params')) };
}

/** Lays the answer of the app's extractor over the built-in facts. */
export function withExtracted(facts: ErrorFacts, found?: string | ExtractedError): ErrorFacts {
  const { code, params, serverText }: Partial<ExtractedError> =
    typeof found === 'string' ? { code: found } : (found ?? {});
  const codes = toCodes(code);
  if (!codes.length) return facts;
  return {
    codes,
    params: new Map([...facts.params, ...toParams(params)]),
    serverText: isText(serverText) ? serverText : facts.serverText,
    status: facts.status,
  };
}
