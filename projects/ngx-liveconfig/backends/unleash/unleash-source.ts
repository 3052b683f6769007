import { ConfigSource, ConfigValues, SourceHeaders, SourceRequest } from 'ngx-liveconfig/core';
import { ɵEngine, ɵio, ɵjson, ɵmembershipOf } from 'ngx-liveconfig/internal';
import { assertText, PerRequest, valueFor } from '../source-options';
import { declaredKeys, fitOnRead, fitValues } from './fit-to-keys';
import { readToggles } from './read-toggles';

const STANDARD_FIELD = /^(userId|sessionId|appName|environment|remoteAddress|currentTime)$/;

/** Options of {@link unleashSource}. */
export interface UnleashSourceOptions {
  /** The address of the frontend API, such as `https://unleash.shop.example/api/frontend`. */
  readonly url: string;
  /** A frontend token, which chooses the projects and the environment. It is public. */
  readonly token: string;
  /** Fields of Unleash's context, laid over those made from ours. `undefined` leaves one out. */
  readonly context?: PerRequest<ConfigValues>;
  /** More headers, as for a proxy. */
  readonly headers?: SourceHeaders;
}

function fieldsOf(context: SourceRequest['context'], sessionId = context.id): ConfigValues {
  const { appVersion, appBuild, platform, country, language, deviceCategory } = context;
  return {
    ...{ appVersion, appBuild, platform, country, language, deviceCategory },
    ...context.userProperties,
    ...context.signals,
    userId: context.id,
    // Without one, Unleash draws a new session for each request.
    sessionId,
    ...(context.appId && { appName: context.appId }),
    ...(context.environment && { environment: context.environment }),
  };
}

function withQuery(url: string, fields: ConfigValues): string {
  const [, path, given] = /^([^?#]*)\??([^#]*)/.exec(url) ?? [];
  const query = new URLSearchParams(given);
  for (const [name, value] of Object.entries(fields)) {
    if (value === undefined || value === null) continue;
    query.set(STANDARD_FIELD.test(name) ? name : `properties[${name}]`, String(value));
  }
  return `${path}?${query}`;
}

/** A token starts with its project and environment, and a new one for those keeps the cache. */
function scopeOf(token: string): string | number {
  // One for several projects starts with "[]", which does not say which.
  return /^([^[].*:.+)\.[^.]+$/.exec(token)?.[1] ?? ɵjson.hashJson(token);
}

/**
 * Reads the flags of Unleash's frontend API. Once it has answered, a boolean key says whether its
 * flag is on, whatever its default. Any other key reads the variant's payload, or else its name.
 */
export function unleashSource(options: UnleashSourceOptions): ConfigSource {
  assertText(options?.url, 'url', 'unleashSource');
  assertText(options.token, 'token', 'unleashSource');
  const { url, token } = options;
  const source: ɵEngine['source'] = {
    perContext: true,
    ɵidentify: (_, baseHref) => `${ɵio.addressOf(url, baseHref)} ${scopeOf(token)}`,
    ɵplugin: fitOnRead,
    async fetch({ context, marker = '', signal, fetch, ɵengine: engine }) {
      const keys = declaredKeys(engine);
      // Values that were fitted to another release's keys have to come again.
      const fittedTo = `${ɵjson.hashJson(keys.map(({ name, type }) => [name, type]))} `;
      // A stored marker that no header can carry would fail every request.
      const [, etag] = RegExp(`^${fittedTo}([ -\xff]+)$`).exec(marker) ?? [];
      const fields = {
        ...fieldsOf(context, engine && ɵmembershipOf(engine).app.state().installationId),
        ...(await valueFor(options.context, context)),
      };
      const answer = await ɵio.requestJson(fetch, withQuery(url, fields), {
        signal,
        // By default Node adds "Cache-Control: no-cache" to an ETag, and Unleash then sends no 304.
        cache: 'no-cache',
        headers: {
          Authorization: token,
          ...(etag && { 'If-None-Match': etag }),
          ...(await valueFor(options.headers, context)),
        },
      });
      if (answer.body === undefined) return { unchanged: true };
      const { values, meta } = readToggles(answer.body);
      const next = fittedTo + (answer.headers.get('etag') ?? '');
      return { values: fitValues(values, keys), meta, marker: next };
    },
  };
  return source;
}
