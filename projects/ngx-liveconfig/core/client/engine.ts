import { openInstallationId } from '../io/installation-id';
import { createRecords, Records } from '../io/records';
import { createRuntime, Runtime, Wrapper } from '../io/runtime';
import { ConfigContext } from '../model/config-context';
import { ConfigSnapshot } from '../model/config-snapshot';
import { ConfigSource, SourceRequest, SourceSnapshot } from '../model/config-source';
import { Identity } from '../state/config-state';
import { recordName } from '../state/owner';
import { launched } from '../state/transitions';
import { ConfigClient } from './config-client';
import { assertOptions, ConfigOptions } from './config-options';
import { createClient } from './create-client';
import { Hooks } from './hooks';
import { createStore, Store, StoreControls } from './store';
import { createSync, Sync } from './sync';

declare const ngDevMode: unknown;

/** A feature of a client. It runs before the cache is read. */
export type Plugin = (engine: Engine) => Hooks | void;

/** A request, as the library's own sources get it. */
export interface EngineRequest extends SourceRequest {
  readonly ɵengine?: Engine;
  readonly ɵisForced?: boolean;
  /** Puts an inner source behind a server's cache. */
  readonly ɵshare?: (inner: ConfigSource) => ConfigSource;
}

/** What the library's own sources have beside the public members. */
export interface EngineSource extends ConfigSource {
  fetch(request: EngineRequest): ReturnType<ConfigSource['fetch']>;
  /** What it is known by. The context's `id` is the same for every user. */
  readonly ɵidentify?: (context: SourceRequest['context'], baseHref: string) => string;
  readonly ɵplugin?: Plugin;
  /** It works on one document for everyone, which it asks for through `ɵshare`. */
  readonly ɵsharesInner?: boolean;
  /** What it does to a request's `fetch`, for inner sources that make requests of their own. */
  readonly ɵwrapFetch?: (send: SourceRequest['fetch']) => SourceRequest['fetch'];
}

/** What a framework, or a combination of sources, gives to an engine. */
export interface EngineSetup {
  readonly aroundTimers?: Wrapper;
  readonly aroundNotifications?: Wrapper;
  /** Makes the calling computation follow the values, where the framework has such a thing. */
  readonly track?: () => unknown;
  readonly document?: Document;
  /** The app's engine, if this one serves a single source of a combination. */
  readonly parent?: Engine;
  /** That source's name, the combination's route for a value, and its part of a merged snapshot. */
  readonly member?: {
    readonly name: string;
    readonly routeOf: (name: string) => readonly string[];
    readonly partOf: (merged: ConfigSnapshot) => SourceSnapshot | undefined;
  };
}

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging -- The constructor copies them. */
export interface Engine
  extends Runtime, Records, Store, Pick<StoreControls & Sync, 'load' | 'suspend'> {}

/** A client as its plugins see it. It reads no cache until `load()`, so that they can come first. */
export class Engine {
  readonly source: EngineSource;
  readonly client: Required<ConfigClient>;
  /** Adds hooks, and returns the step that removes them. */
  readonly use: (hooks: Hooks | void) => () => boolean;

  constructor(
    readonly options: ConfigOptions,
    readonly setup: EngineSetup = {},
  ) {
    if (typeof ngDevMode === 'undefined' || ngDevMode) assertOptions(options);
    const source: EngineSource = (this.source = options.source);
    const { context = {} } = options;
    const { appId, environment } = context;
    const { document = globalThis.document } = setup;
    const baseHref = document?.querySelector('base')?.getAttribute('href') ?? '';
    // Any app may have "./". The folder of a file on disk says nothing, as it changes with an install.
    const isRelative = baseHref[0] === '.' && /^http/.test(globalThis.location?.protocol);
    const folder = isRelative ? new URL(document.baseURI).pathname : baseHref;
    // The builds of one app for several languages differ in the last part of their base href.
    const app = folder.replace(`/${document?.documentElement?.lang}/`, '/').replace(/^\.?\/$/, '');
    const base = createRuntime(options, setup.aroundTimers, setup.aroundNotifications);
    const runtime = { ...base, ...createRecords(options, base, appId ? '' : app) };

    function identify(given: ConfigContext, installationId: string): Identity {
      const copy = JSON.parse(JSON.stringify(given)) as ConfigContext;
      let known = options.sourceId;
      try {
        known ??= source.ɵidentify?.({ ...copy, id: '-' }, baseHref);
      } catch {
        // The request will meet the same fault, and report it.
      }
      const user = [copy.id || installationId, copy.environment];
      const owner = {
        // `setContext` may leave out the fields that named the app at its start.
        prefix: recordName({ appId, environment, ...copy }, ''),
        source: known,
        user: source.perContext ? JSON.stringify(user) : undefined,
      };
      return { context: copy, installationId, owner };
    }

    const [id, installation] = openInstallationId(
      runtime,
      (late) => void sync.setContext(store.state().context, late),
    );
    const hooks = new Set<Hooks>();
    let readers: Hooks[] = [];
    const ordersPerContext = source.perContext && !source.ɵsharesInner;
    const first = launched(identify(context, id));
    const store = createStore(
      options,
      runtime,
      hooks,
      first,
      ordersPerContext,
      !!setup.parent,
      installation,
    );
    const sync = createSync(options, runtime, store, identify, installation, (request, force) => ({
      ...request,
      ɵengine: this,
      ɵisForced: force,
    }));
    Object.assign(this, runtime, store, { suspend: sync.suspend });
    this.client = createClient(runtime, store, sync, (key) => {
      for (const { read } of readers) read!(key);
    });
    this.use = (added) => {
      if (added) readers = [...hooks.add(added)].filter(({ read }) => read);
      return () => hooks.delete(added!);
    };
    this.use(source.ɵplugin?.(this));
  }
}
