import {
  ChannelRequest,
  ConfigError,
  ConfigSource,
  ConfigValues,
  SourceHeaders,
  SourceRequest,
} from 'ngx-liveconfig/core';
import { ɵEngine, ɵio, ɵmembershipOf } from 'ngx-liveconfig/internal';
import { of } from 'rxjs';
import { assertText, PerRequest, valueFor, withoutEndSlash } from '../source-options';
import { createAskService } from './ask-service';
import { readEventStreams } from './event-streams';
import { connectToStreams } from './ofrep-channel';
import { etagFor, isForContext, toMarker } from './ofrep-marker';
import { OfrepSession } from './ofrep-session';
import { OfrepFlag, readEvaluation } from './read-evaluation';
import { watchUse } from './watch-use';

const PATH = '/ofrep/v1/evaluate/flags';

/** Options of {@link ofrepSource}. */
export interface OfrepSourceOptions {
  /** The place for `Authorization` or `X-API-Key`. Streams on other origins do not get them. */
  readonly headers?: SourceHeaders;
  readonly credentials?: RequestCredentials;
  /**
   * The evaluation context, laid over `{ targetingKey: id }`. Default: the context's other fields,
   * with `userProperties` and `signals` at the top level. A service that takes only text gets text.
   * That costs one refused request a launch, which a context of text alone spares.
   */
  readonly context?: PerRequest<ConfigValues>;
  /**
   * Says which flags' variants count for exposure. Default: those whose reason has `SPLIT`, which
   * flagd and Flipt never give. With those, choose by key: the reason would miss a control group,
   * since Flipt says `DEFAULT` for the users outside a boolean rollout.
   */
  readonly isExperiment?: (flag: OfrepFlag) => boolean;
}

function flatten(context: SourceRequest['context']): ConfigValues {
  const { id, userProperties, signals, ...fields } = context;
  return { ...fields, ...userProperties, ...signals, targetingKey: id };
}

function isSplit({ reason }: OfrepFlag): boolean {
  return !!reason?.includes('SPLIT');
}

/** Reports each failure once, for as long as it lasts. */
function report(failures: readonly string[], session: OfrepSession, engine?: ɵEngine): void {
  for (const failure of failures) {
    if (session.failures.has(failure)) continue;
    engine?.publishSoon({ type: 'source-issue', error: new ConfigError('invalid-value', failure) });
  }
  session.failures = new Set(failures);
}

/**
 * Evaluates all flags at a service that speaks the OpenFeature Remote Evaluation Protocol.
 * `baseUrl` is what comes before `/ofrep/v1`. `withRealtime()` follows the service's event streams.
 */
export function ofrepSource(baseUrl: string, options: OfrepSourceOptions = {}): ConfigSource {
  assertText(baseUrl, 'baseUrl', 'ofrepSource');
  const { credentials, isExperiment = isSplit } = options;
  const [, base, baseQuery] = /^([^?#]*)\??([^#]*)/.exec(baseUrl) ?? [];
  const endpoint = withoutEndSlash(base).replace(/\/ofrep\/v1(\/evaluate\/flags)?$/, '') + PATH;
  const ask = createAskService();
  // On a server, one source serves the clients of many requests.
  const sessions = new WeakMap<ɵEngine, OfrepSession>();

  function sessionOf(engine?: ɵEngine): OfrepSession {
    const session = (engine && sessions.get(ɵmembershipOf(engine).app)) ?? new OfrepSession();
    if (engine) sessions.set(ɵmembershipOf(engine).app, session);
    return session;
  }

  const source: ɵEngine['source'] = {
    perContext: true,
    ɵidentify: (_, baseHref) => ɵio.addressOf(`${endpoint}?${baseQuery}`, baseHref),
    ɵplugin(engine) {
      if (typeof document === 'undefined' || typeof BroadcastChannel === 'undefined') return;
      // A tab that stands by never connects, and yet has to say when it is in sight.
      const app = ɵmembershipOf(engine).app;
      app.changes$.subscribe(() => {
        if (app.status().connection) sessionOf(app).inUse ??= watchUse(app);
      });
    },
    channel: {
      connect: (request: ChannelRequest & { readonly ɵengine?: ɵEngine }) =>
        request.ɵengine
          ? connectToStreams(request, request.ɵengine, sessionOf(request.ɵengine), options)
          : of('closed'),
    },
    async fetch({ context, marker, signal, fetch, ɵengine: engine }) {
      const session = sessionOf(engine);
      // A 304 names no streams, and `withRealtime()` would have to ask again.
      const lacksStreams =
        !session.offer && engine && ɵmembershipOf(engine).app.status().connection;
      const needsWholeAnswer = session.needsWholeAnswer || lacksStreams;
      const hints = session.query;
      session.query = '';
      const attributes = await valueFor(options.context ?? flatten, context);
      const asked = JSON.stringify({ targetingKey: context.id, ...attributes });
      const question = {
        context: JSON.parse(asked) as ConfigValues,
        headers: { ...(await valueFor(options.headers, context)) },
      };
      const etag = needsWholeAnswer ? undefined : etagFor(marker, question);
      const query = [baseQuery, hints].filter(Boolean).join('&');
      const headers = {
        'Content-Type': 'application/json',
        ...(etag && { 'If-None-Match': etag }),
        ...question.headers,
      };
      const url = query ? `${endpoint}?${query}` : endpoint;
      const answer = await ask(fetch, url, { credentials, signal, headers }, question.context);
      signal.throwIfAborted();
      if (answer.body === undefined) return { unchanged: true };

      const held = isForContext(marker, question) ? engine?.state().fetched : undefined;
      const { snapshot, failures, eventStreams } = readEvaluation(answer.body, held, isExperiment);
      report(failures, session, engine);
      session.needsWholeAnswer = false;
      session.offer = { context, streams: readEventStreams(eventStreams, endpoint) };
      session.answers$.next();
      // The ETag stands for the flags' rules, so a 304 would make a passing failure last.
      const next = failures.length ? null : answer.headers.get('etag');
      return { ...snapshot, marker: toMarker(question, next ?? '') };
    },
  };
  return source;
}
