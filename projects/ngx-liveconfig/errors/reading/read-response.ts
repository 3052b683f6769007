import { cut, ErrorFacts, field, isText, toCodes, toParams } from './error-facts';
import { findNestedCodes } from './nested-codes';

const MAX_BODY_SIZE = 65_536;
const MAX_SEARCHED_LENGTH = 2000;
const MAX_SERVER_TEXT_LENGTH = 300;

// The look-behind passes over `items[0]`, and the bound keeps the search linear.
const BRACKETED_CODE = /(?<![\w)]|\w\[\w{1,20}\])\[(\w[\w.:/-]{0,199})\]/g;

/** By name, so that an app without `HttpClient` does not load it. */
export function isHttpError(error: unknown): boolean {
  return field(error, 'name') === 'HttpErrorResponse';
}

/** The text of an error body that came as a `Blob`, as it does for a download. */
export function readBlobBody(error: unknown): Promise<string | undefined> | undefined {
  const body = field(error, 'error');
  if (!isHttpError(error) || !(body instanceof Blob)) return undefined;
  const start = body.slice(0, MAX_BODY_SIZE);
  return start.text().catch(() => undefined);
}

/** A request for text or bytes gets its error body in that form too. */
function parseBody(body: unknown): unknown {
  const text =
    body instanceof ArrayBuffer ? new TextDecoder().decode(body.slice(0, MAX_BODY_SIZE)) : body;
  if (typeof text !== 'string') return body;
  const start = text.slice(0, MAX_BODY_SIZE).trim();
  try {
    return JSON.parse(start);
  } catch {
    // A proxy's error page, or JSON that was cut, is no message.
    return /^[<{]/.test(start) ? undefined : start;
  }
}

/** Reads an `HttpErrorResponse`. */
export function readResponse(error: unknown, rawBody = field(error, 'error')): ErrorFacts {
  const status = Number(field(error, 'status'));
  if (!status) {
    const names = [field(rawBody, 'name'), field(rawBody, 'type')];
    const isTimeout = names.includes('TimeoutError') || names.includes('timeout');
    const code = isTimeout ? 'timeout' : names.includes('AbortError') ? 'aborted' : 'offline';
    return { codes: [code], params: toParams({ status: 0 }), status: 0 };
  }

  // With a good status, the body is the parser's complaint and not the server's.
  const body = status < 300 ? undefined : parseBody(rawBody);
  const inner = field(body, 'error');
  const texts = [body, field(body, 'message'), field(inner, 'message')]
    .concat(field(body, 'detail'), field(body, 'title'), inner)
    .filter(isText)
    .slice(0, 5)
    .map((text) => text.slice(0, MAX_SEARCHED_LENGTH));
  const bracketed = texts.flatMap((text) => [...text.matchAll(BRACKETED_CODE)].slice(0, 5));
  const type = field(body, 'type');
  const nested = findNestedCodes(body, parseBody);
  const { holder, text: nestedText } = nested.at(0) ?? {};
  const serverText = texts.at(0)?.replace(bracketed.at(0)?.[0] ?? '', '') ?? nestedText;
  return {
    codes: toCodes(
      ...bracketed.map(([, code]) => code),
      field(body, 'code'),
      field(inner, 'code'),
      type !== 'about:blank' && type,
      ...nested.map(({ code }) => code),
      (status === 408 || status === 504) && 'timeout',
    ),
    params: toParams(
      field(body, 'params'),
      field(inner, 'params'),
      body,
      inner,
      { status },
      field(holder, 'params'),
      holder,
    ),
    serverText: serverText && cut(serverText.trim(), MAX_SERVER_TEXT_LENGTH),
    status,
  };
}
