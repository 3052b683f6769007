import { InjectionToken } from '@angular/core';
import { ReadableKey, UpdatePolicy } from 'ngx-liveconfig/core';
import { UpdateState } from './update-state';

/** Options of {@link withUpdateGate}. Its functions may call `inject()`. Times are in milliseconds. */
export interface UpdateGateOptions {
  /** The running version. Until an async one is known, only maintenance can block. */
  readonly currentVersion: string | PromiseLike<string> | (() => string | PromiseLike<string>);
  /** The name that holds the policy. Default: `'update_policy'`. */
  readonly key?: string;
  /**
   * Builds the policy from flat values instead: for each field, the name that holds it. If the app
   * has a key of that name, give the key. It then activates at once, as an `immediate` one does.
   */
  readonly fields?: Readonly<
    Partial<Record<keyof UpdatePolicy | 'platforms', string | ReadableKey>>
  >;
  /** Picks the store URL and the policy's overrides. Default: the context's, else `'web'`. */
  readonly platform?: string;
  /** Picks texts. It may read signals. Default: the context's, else that of the page. */
  readonly language?: string | (() => string);
  /** Store URLs by platform, for a policy that has none. */
  readonly storeUrls?: Readonly<Record<string, string | undefined>>;
  /** The values of the context's `environment` in which the gate applies. Default: all. */
  readonly environments?: readonly string[];
  /** Paths that stay open, with all below them, or patterns for paths. */
  readonly openRoutes?: readonly (string | RegExp)[];
  /** Lets someone, such as staff, past the gate. It may read signals. */
  readonly bypass?: () => boolean;
  /** How long Later hides an optional update. Without it, Later hides it until the next launch. */
  readonly snoozeDuration?: number;
  /**
   * The longest that a visible tab goes without asking for the policy, or `false` for no polling. A
   * longer `minimumFetchInterval` wins, and `withPolling()` replaces it. Default: 60,000. With
   * Firestore, that is up to 75 document reads an hour.
   */
  readonly pollInterval?: number | false;
  /** About how often a blocking gate asks whether it may lift. Default: 30,000. */
  readonly recheckInterval?: number;
  /**
   * On the web, reloads by itself for a forced update, once for each target. Default: false. Such a
   * reload loses unsaved input.
   */
  readonly autoReload?: boolean;
  /** Replaces the update action, which reloads on the web and opens the store elsewhere. */
  readonly onUpdate?: (state: UpdateState) => unknown;
}

export const UPDATE_GATE_OPTIONS = new InjectionToken<UpdateGateOptions>(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'UPDATE_GATE_OPTIONS' : '',
);
