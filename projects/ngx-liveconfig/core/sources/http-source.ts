import { ConfigError } from '../model/config-error';
import { ConfigValues, hashJson } from '../model/json-value';
import { ConfigSource, FetchFunction, SourceRequest, SourceSnapshot } from '../model/config-source';
import { EngineSource } from '../client/engine';
import { addressOf } from '../io/address';
import { requestJson } from '../io/request-json';
import { loadDiagnosis } from '../model/read-json';

declare const ngDevMode: unknown;

/** Request headers, or a function that makes them for each request: the place for a token. */
export type SourceHeaders =
  | Readonly<Record<string, string>>
  | ((
      context: SourceRequest['context'],
    ) => Readonly<Record<string, string>> | Promise<Readonly<Record<string, string>>>);

/** Options of {@link httpSource}. */
export interface HttpSourceOptions<Body = unknown> {
  /** Most headers make a browser send a CORS preflight to another origin. */
  readonly headers?: SourceHeaders;
  readonly credentials?: RequestCredentials;
  /** Default: `'GET'`. A POST sends the context as JSON. */
  readonly method?: 'GET' | 'POST';
  /** Makes the JSON body of a POST, in place of the context. */
  readonly body?: (context: SourceRequest['context']) => unknown;
  /** Picks the values and the version out of an envelope. */
  readonly pick?: (body: Body) => SourceSnapshot;
  /** Replaces the client's `fetch` for this source. */
  readonly fetch?: FetchFunction;
  /**
   * Whether answers depend on who asks. Default: true for a POST, and if `url` or `headers` is a
   * function. Set it when the backend tells users apart by a cookie or an interceptor's token.
   */
  readonly perContext?: boolean;
}

/**
 * Reads a JSON object of names and values from a URL, which may depend on the context. A function
 * for `url` is also called with the id `-`, to learn what the source is known by. A file with
 * comments needs a lazy chunk, and is a failed fetch if that cannot load.
 */
export function httpSource<Body = unknown>(
  url: string | ((context: SourceRequest['context']) => string),
  options: HttpSourceOptions<Body> = {},
): ConfigSource {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && !url) {
    throw new ConfigError('invalid-option', 'Give httpSource() a URL, such as "config.json".');
  }
  const { headers, credentials, method, body, pick } = options;
  const isPost = method === 'POST';
  const urlFor = (context: SourceRequest['context']): string =>
    typeof url === 'function' ? url(context) : url;
  const source: EngineSource = {
    perContext:
      options.perContext ?? (isPost || typeof url === 'function' || typeof headers === 'function'),
    ɵidentify: (context, baseHref) => addressOf(urlFor(context), baseHref),
    async fetch({ context, marker, signal, fetch }) {
      const target = urlFor(context);
      // A marker starts with the URL that gave it. One that no header can carry would fail for ever.
      const origin = `${hashJson(target)} `;
      const [, etag] = RegExp(`^${origin}([ -\xff]+)$`).exec(marker!) ?? [];
      const answer = await requestJson(options.fetch ?? fetch, target, {
        method,
        credentials,
        signal,
        // A browser then revalidates by itself, whereas our own If-None-Match costs a preflight.
        cache: 'no-cache',
        body: isPost ? JSON.stringify(body ? body(context) : context) : undefined,
        headers: {
          ...(isPost
            ? { 'Content-Type': 'application/json' }
            : etag && typeof location === 'undefined' && { 'If-None-Match': etag }),
          // Always awaited: a page's first `fetch()` takes milliseconds, which need not delay a read.
          ...(await (typeof headers === 'function' ? headers(context) : headers)),
        },
      });
      if (answer.body === undefined) return { unchanged: true };
      const toValues = (given: unknown): SourceSnapshot =>
        pick ? pick(given as Body) : { values: given as ConfigValues };
      const picked = toValues(answer.body);
      const { issues, written } = answer;
      const notes =
        (issues || written) && (await loadDiagnosis()).notesOn(answer, picked, toValues);
      return {
        sequence: Date.parse(answer.headers.get('last-modified')!) || undefined,
        ...picked,
        ...(notes as Pick<SourceSnapshot, 'meta'>),
        marker: origin + (picked.marker ?? answer.headers.get('etag') ?? ''),
      };
    },
  };
  return source;
}
