import { ConfigClient } from './config-client';
import { ConfigOptions } from './config-options';
import { ConfigStatus } from '../model/config-status';
import { ConfigSync } from './config-sync';
import { HostTools } from './host-tools';
import { LayerStore } from './layer-store';
import { Runtime } from '../io/runtime';

/**
 * What a feature sees of its client. A feature attaches before the cache is read, and the client
 * never names it. While it attaches it may wrap members of `client` and `sync`.
 */
export interface ConfigHost extends Runtime {
  readonly options: ConfigOptions;
  readonly client: ConfigClient;
  /** The app's client, if this one serves a single source of a combination. */
  readonly parent?: ConfigHost;
  readonly store: LayerStore;
  readonly sync: ConfigSync;
  readonly status: () => ConfigStatus;
  /** What features add to the status. They publish after a change. */
  readonly featureStatus: { -readonly [F in keyof ConfigStatus]?: ConfigStatus[F] };
  tools?: HostTools;
}

/** Replaces members of a part of the host. The caller keeps the old ones to call on. */
export function wrap<T extends object>(part: T, members: Partial<NoInfer<T>>): void {
  Object.assign(part, members);
}
