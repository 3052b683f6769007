import { initializeApp } from 'firebase/app';
import { getRemoteConfig } from 'firebase/remote-config';
import {
  firestoreSource,
  FirestoreSourceOptions,
  OfrepFlag,
  ofrepSource,
  OfrepSourceOptions,
  PerRequest,
  unitySource,
  UnitySourceOptions,
} from 'ngx-liveconfig/backends';
import {
  ChannelRequest,
  CombineOptions,
  combineSources,
  ConfigChannel,
  ConfigError,
  ConfigErrorDetails,
  ConfigSource,
  ConfigValues,
  ExperimentAssignment,
  FetchFunction,
  httpSource,
  HttpSourceOptions,
  observableSource,
  SourceHeaders,
  SourceRequest,
  SourceResult,
  SourceRoute,
  SourceSnapshot,
  sseChannel,
  SseChannelOptions,
  SseMessage,
  TimedSource,
} from 'ngx-liveconfig/core';
import {
  CustomSignals,
  FirebaseInstance,
  firebaseSource,
  FirebaseSourceOptions,
} from 'ngx-liveconfig/firebase';
import { Observable, of, Subject } from 'rxjs';

export const send: FetchFunction = (url, init) => fetch(url, init);
const headers: SourceHeaders = async ({ id }) => ({ 'X-User': id });
const values: ConfigValues = { text: 'a' };
const wording: ExperimentAssignment = {
  variant: 'a',
  names: ['text'],
  baseline: values,
  variants: { a: values },
};
const snapshot: SourceSnapshot = {
  values,
  version: 1,
  marker: 'm',
  meta: { own: 1, experiments: { wording } },
};

export class OwnChannel implements ConfigChannel {
  connect({ after, context }: ChannelRequest): Observable<'open' | 'stale' | 'closed'> {
    return new Observable((subscriber) => after(context.id.length, () => subscriber.next('stale')));
  }
}

export class OwnSource implements ConfigSource {
  readonly perContext = true;
  readonly minimumFetchInterval = 1000;
  readonly channel = new OwnChannel();

  // Members of a user's class, under names that a later `ConfigSource` might want for itself.
  private readonly id = 1;
  private readonly name = 'own';
  private readonly url = new URL('https://example.com');

  async fetch({ context, fetch, marker, signal }: SourceRequest): Promise<SourceResult> {
    const response = await fetch(`${this.url}${this.name}/${this.id}/${context.id}`, { signal });
    const details: ConfigErrorDetails = { status: response.status, retryAfter: 1, cause: response };
    if (!response.ok) throw new ConfigError('http-status', 'Refused.', details);
    return marker === snapshot.marker ? { unchanged: true } : snapshot;
  }
}

/** A user's wrapper of any source, and a user's test that calls a source and a channel. */
export const wrap = (inner: ConfigSource): ConfigSource => ({
  ...inner,
  fetch: (request) => inner.fetch(request),
});
export const ask = (source: ConfigSource) =>
  source.fetch({ context: { id: 'a' }, fetch: send, signal: AbortSignal.abort() });
export const connect = (channel: ConfigChannel) =>
  channel.connect({ context: { id: 'a' }, after: () => ({ unsubscribe() {} }) });

const http: HttpSourceOptions<{ data: ConfigValues }> = {
  headers,
  credentials: 'include',
  method: 'POST',
  body: ({ id }) => ({ id }),
  pick: ({ data }) => ({ values: data, version: '1' }),
  fetch: send,
  perContext: true,
};
const sse: SseChannelOptions = {
  headers: { a: 'b' },
  credentials: 'omit',
  fetch: send,
  filter: ({ event, data }: SseMessage) => event === data,
  idleTimeout: 1,
};
const token: PerRequest<string | null | undefined> = async ({ id }) => id || null;
const firestore: FirestoreSourceOptions = {
  projectId: 'p',
  apiKey: 'k',
  baseUrl: '/',
  databaseId: 'd',
  collection: 'c',
  document: ({ id }) => id,
  headers,
  perContext: true,
  token,
};
const ofrep: OfrepSourceOptions = {
  context: values,
  credentials: 'include',
  headers,
  isExperiment: ({ key, metadata, reason, variant }: OfrepFlag) =>
    metadata?.[key] === (reason ?? variant),
};
const unity: UnitySourceOptions = {
  projectId: 'p',
  url: '/',
  configType: 'settings',
  token,
  environmentId: 'e',
  playerId: ({ id }) => id,
  customUserId: 'c',
  installationId: 'i',
  appAttributes: values,
  unityAttributes: () => values,
  userAttributes: async () => values,
};
const firebase: FirebaseInstance[] = [initializeApp(), getRemoteConfig()];
const signals: FirebaseSourceOptions = {
  signals: ({ id }): CustomSignals => ({ id, n: 1, is: true, none: null }),
};
const timed: TimedSource = { source: new OwnSource(), minimumFetchInterval: 1, fetchTimeout: 1 };
const route: SourceRoute<'a' | 'b'> = ['a', 'b'];
const routes: CombineOptions<'a' | 'b'> = {
  default: route,
  keys: { text: 'a' },
  prefixes: { x: 'b' },
  timeout: 1,
};

export const channels: ConfigChannel[] = [sseChannel('events'), sseChannel(({ id }) => id, sse)];
export const sources: ConfigSource[] = [
  { fetch: () => snapshot },
  { fetch: () => of(snapshot), channel: new Subject<void>() },
  httpSource('config.json', { method: 'GET' }),
  httpSource(({ id }) => id, http),
  observableSource(of(values)),
  observableSource(({ id }) => of({ id })),
  combineSources({ a: timed, b: new OwnSource() }, routes),
  firestoreSource(firestore),
  ofrepSource('/', ofrep),
  unitySource(unity),
  firebaseSource(),
  firebaseSource(firebase[0], signals),
  firebaseSource(async () => firebase[1]),
];
