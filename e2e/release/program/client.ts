import {
  ConfigClient,
  ConfigContext,
  ConfigDetails,
  ConfigError,
  ConfigLogger,
  ConfigOptions,
  ConfigScheduler,
  ConfigSnapshot,
  ConfigStatus,
  ConfigStorage,
  ConfigValues,
  createConfigClient,
  FetchResult,
  markStoredConfigStale,
  NamedVersion,
  SourceStatus,
} from 'ngx-liveconfig/core';
import { asyncScheduler, Observable, of } from 'rxjs';
import { doubled, keys } from './keys';
import { OwnSource, send } from './sources';

export class OwnStorage implements ConfigStorage {
  readonly #items = new Map<string, string>();
  getItem = async (name: string) => this.#items.get(name);
  setItem = async (name: string, text: string) => this.#items.set(name, text);
  removeItem = (name: string) => this.#items.delete(name);
}

const os: NamedVersion = { name: 'Linux', version: '6' };
const scheduler: ConfigScheduler = { now: Date.now, schedule: () => ({ unsubscribe() {} }) };
const logger: ConfigLogger = {
  warn: (message, event) => console.warn(message.trim(), event.type),
  debug: console.debug,
};

export const context: ConfigContext = {
  id: 'ann',
  environment: 'staging',
  appId: 'shop',
  appVersion: '1.0',
  appBuild: '7',
  platform: 'web',
  country: 'CH',
  language: 'de',
  deviceCategory: 'desktop',
  browser: os,
  os,
  userProperties: { a: 1, b: null },
  signals: { a: 'b', c: true },
  audiences: ['a'],
  segments: ['s'],
  firstOpenAt: 0,
  now: 0,
};

export const options: ConfigOptions = {
  source: new OwnSource(),
  keys,
  defaults: { size: 2 },
  storage: new OwnStorage(),
  context,
  activation: 'immediate',
  loadMode: 'hybrid',
  minimumFetchInterval: 1,
  fetchTimeout: 1,
  readyTimeout: 1,
  storageTimeout: 1,
  maxCacheAge: 1,
  fetch: send,
  logger,
  online$: of(true),
  random: Math.random,
  scheduler,
};

export const variations: ConfigOptions[] = [
  { source: options.source },
  { ...options, activation: 'manual', loadMode: 'local-only', keys: [keys.flag, doubled] },
  { ...options, activation: 'next-launch', loadMode: 'remote-only' },
  { ...options, storage: localStorage, scheduler: asyncScheduler, logger: console },
];

const client = createConfigClient(options);
client.start() satisfies Promise<ConfigStatus>;
client.get(doubled) satisfies number;
client.select(keys.text) satisfies Observable<string>;
client.details(keys.size) satisfies ConfigDetails<number>;
client.details(keys.size).issue satisfies ConfigError | undefined;
client.getFromLayer(keys.size, 'fetched') satisfies number | undefined;
client.fetch({ force: true }) satisfies Promise<FetchResult>;
client.fetchAndActivate({ force: true }) satisfies Promise<FetchResult>;
client.setContext(context) satisfies Promise<FetchResult>;
client.activate() satisfies readonly string[];
client.setDefaults(client.getAll() satisfies ConfigValues);
[client.defaults$, client.fetched$, client.active$] satisfies Observable<ConfigSnapshot>[];
client.pendingKeys$ satisfies Observable<readonly string[]>;
client.status$.subscribe(({ sources }) => sources?.['a'] satisfies SourceStatus | undefined);
markStoredConfigStale({ appId: 'shop', environment: 'staging' }) satisfies Promise<boolean>;

/** A user's fakes stop compiling when an interface gains a required member. */
const status: ConfigStatus = {
  origin: 'default',
  fetch: 'none',
  loading: false,
  lateSuccess: false,
};
const layer$: Observable<ConfigSnapshot> = of(
  { values: {} },
  { values: {}, version: '1', receivedAt: 0, meta: {} },
);
const fetch = async (): Promise<FetchResult> => ({ outcome: 'unchanged' });
export const fake: ConfigClient = {
  get: (key) => key.defaultValue,
  select: (key) => of(key.defaultValue),
  details: (key) => ({ value: key.defaultValue, source: 'default' }),
  getAll: () => ({}),
  getByName: () => undefined,
  getFromLayer: () => undefined,
  defaults$: layer$,
  fetched$: layer$,
  active$: layer$,
  status$: of(status),
  pendingKeys$: of([]),
  events$: of(),
  ready: Promise.resolve(status),
  start: async () => status,
  fetch,
  fetchAndActivate: fetch,
  setContext: fetch,
  activate: () => [],
  markStale() {},
  setDefaults() {},
  destroy() {},
};
