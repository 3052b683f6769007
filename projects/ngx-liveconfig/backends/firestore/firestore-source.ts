import { ConfigError, ConfigSource, SourceHeaders, SourceRequest } from 'ngx-liveconfig/core';
import { ɵEngine, ɵio, ɵjson } from 'ngx-liveconfig/internal';
import { assertText, bearer, PerRequest, valueFor, withoutEndSlash } from '../source-options';
import { readFields } from './read-fields';

/** Options of {@link firestoreSource}. */
export interface FirestoreSourceOptions {
  readonly projectId: string;
  /** A name, or a path such as `apps/shop/config`. Default: `'config'`. */
  readonly collection?: string;
  /** The document's id. Default: the context's `environment`, or `'default'` without one. */
  readonly document?: string | ((context: SourceRequest['context']) => string);
  /** Default: `'(default)'`. */
  readonly databaseId?: string;
  /** The web API key of the Firebase app. */
  readonly apiKey?: string;
  /** The user's ID token, if the security rules ask for one. */
  readonly token?: PerRequest<string | null | undefined>;
  /** Further headers, such as App Check's. */
  readonly headers?: SourceHeaders;
  /** For the emulator or a proxy. Default: `https://firestore.googleapis.com`. */
  readonly baseUrl?: string;
  /** Whether answers depend on who asks. Default: true if any option is a function. */
  readonly perContext?: boolean;
}

function toPath(segments: readonly string[]): string {
  // A URL would resolve these, and so name another document or a whole collection.
  if (segments.some((segment) => !segment || /^\.\.?$|\//.test(segment))) {
    throw new ConfigError(
      'invalid-option',
      'A Firestore collection or document id cannot be empty, "." or "..", or contain a slash.',
    );
  }
  return segments.map(encodeURIComponent).join('/');
}

/** Reads the fields of one Firestore document over REST. Its `updateTime` is the version. */
export function firestoreSource(options: FirestoreSourceOptions): ConfigSource {
  assertText(options?.projectId, 'projectId', 'firestoreSource');
  const { projectId, collection = 'config', databaseId = '(default)', document, apiKey } = options;
  const segments = collection.split('/').filter(Boolean);
  if (segments.length % 2 === 0) {
    throw new ConfigError(
      'invalid-option',
      `"${collection}" is not the path of a collection. Give a document's id as "document".`,
    );
  }
  const base = withoutEndSlash(options.baseUrl ?? 'https://firestore.googleapis.com');
  const parent = toPath(['projects', projectId, 'databases', databaseId, 'documents', ...segments]);
  const query = apiKey ? `?key=${encodeURIComponent(apiKey)}` : '';

  const idFor = (context: SourceRequest['context']): string =>
    typeof document === 'function'
      ? document(context)
      : (document ?? (context.environment || 'default'));
  const source: ɵEngine['source'] = {
    perContext: options.perContext ?? Object.values(options).some((it) => typeof it === 'function'),
    ɵidentify: (context, baseHref) =>
      ɵio.addressOf(`${base}/v1/${parent}/${encodeURIComponent(idFor(context))}`, baseHref),
    async fetch({ context, signal, fetch }) {
      const [id, token, headers] = await Promise.all([
        idFor(context),
        valueFor(options.token, context),
        valueFor(options.headers, context),
      ]);
      const { body } = await ɵio.requestJson(
        fetch,
        `${base}/v1/${parent}/${toPath([id])}${query}`,
        {
          signal,
          cache: 'no-store',
          headers: { ...bearer(token), ...headers },
        },
      );
      // An empty document has no `fields`, so it takes the name to tell one from any other JSON.
      const { name, fields = {}, updateTime } = ɵjson.isRecord(body) ? body : {};
      if (typeof name !== 'string' || !ɵjson.isRecord(fields)) {
        throw new ConfigError('invalid-payload', 'The answer is not a Firestore document.');
      }
      return {
        values: readFields(fields),
        version: typeof updateTime === 'string' ? updateTime : undefined,
        sequence: Date.parse(String(updateTime)) || undefined,
      };
    },
  };
  return source;
}
