import { PlatformLocation } from '@angular/common';
import { computed, inject, Injectable, InjectionToken, isDevMode, Signal } from '@angular/core';
import { Draft, produce } from 'immer';
import { ConfigKey, ConfigValues, customKey } from 'ngx-liveconfig/core';
import { ɵEngine, ɵfeatures, ɵjson, ɵkeys } from 'ngx-liveconfig/internal';
import { RemoteConfigFeature } from '../../client/remote-config-feature';
import { openOverrideRecord } from './override-record';

const LINK_PREFIX = 'liveconfig.';

/** Options of {@link withOverrides}. */
export interface OverridesOptions {
  /** A function may call `inject()`, and is asked once. Default: true in development builds only. */
  readonly enabled?: boolean | (() => boolean);
  /**
   * Takes overrides from the address, as `?liveconfig.NAME=VALUE`, until the page is left. Anyone
   * can send a user a link, so in production list only the keys that are harmless. Default: false.
   */
  readonly fromLink?: boolean | readonly (ConfigKey | string)[];
}

const OVERRIDE_OPTIONS = new InjectionToken<OverridesOptions>(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'OVERRIDE_OPTIONS' : '',
);

function nameOf(key: ConfigKey | string): string {
  return typeof key === 'string' ? key : key.name;
}

function readLink(allowed: OverridesOptions['fromLink']): Map<string, unknown> {
  const entries = [...new URLSearchParams(allowed ? inject(PlatformLocation).search : '')]
    .filter(([parameter]) => parameter.startsWith(LINK_PREFIX))
    .map(([parameter, text]) => [parameter.slice(LINK_PREFIX.length), text] as const);
  return new Map(
    entries.filter(
      ([name]) => allowed === true || (allowed || []).some((key) => nameOf(key) === name),
    ),
  );
}

/** Values for this device, above the active layer. It needs {@link withOverrides}. */
@Injectable({ providedIn: 'root', useFactory: () => ɵfeatures.missingFeature('withOverrides') })
export class ConfigOverrides {
  readonly #engine = inject(ɵEngine);
  readonly #options = inject(OVERRIDE_OPTIONS);

  /** While false, stored overrides and links do not apply, and the methods change nothing. */
  readonly enabled: boolean =
    typeof this.#options.enabled === 'function'
      ? this.#options.enabled()
      : (this.#options.enabled ?? isDevMode());

  readonly #linked = readLink(this.enabled && this.#options.fromLink);
  readonly #record = this.enabled
    ? openOverrideRecord(this.#engine, this.#engine.refresh)
    : undefined;

  /** The raw overrides by name. */
  readonly values: Signal<ConfigValues> = computed(
    () => {
      this.#engine.setup.track?.();
      return this.#all();
    },
    { equal: ɵjson.isEqual },
  );

  constructor() {
    const record = this.#record;
    if (!record) return;
    this.#engine.use({
      candidates: (name, below) => [
        ['override', this.#linkedAt(name) ?? ɵjson.valueAt(record.values(), name)],
        ...below,
      ],
      names: () => this.#all(),
    });
  }

  /** Overrides a key at once, past any hold or pin. Throws if the key refuses the value. */
  set<T>(key: ConfigKey<T>, value: NoInfer<NonNullable<T>>): void;
  /**
   * Overrides a name with a raw value, which is checked if a key of that name is known. Use it for
   * a key whose decoder or schema changes the shape, since an override passes through its key as a
   * backend's value would.
   */
  set(name: string, raw: unknown): void;
  set(key: ConfigKey | string, value: unknown): void {
    const known =
      typeof key === 'string'
        ? (this.#engine.reader.keys.get(key) ?? customKey(key, (raw) => raw))
        : key;
    this.#write(known.name, ɵkeys.toRaw(known, value));
  }

  /** Overrides a key with its present value, as edited by an immer recipe. */
  update<T>(key: ConfigKey<T>, recipe: (draft: Draft<T>) => Draft<T> | void): void {
    const edited = produce(
      this.#engine.client.details(key).value,
      recipe as (draft: Draft<T>) => void,
    );
    this.#write(key.name, ɵkeys.toRaw(key, edited));
  }

  /** Removes one override. */
  clear(key: ConfigKey | string): void {
    this.#write(nameOf(key), undefined);
  }

  /** Removes every override. */
  clearAll(): void {
    this.#linked.clear();
    this.#record?.clear();
    this.#engine.refresh();
  }

  /** A path leads into a link's object, unless it has an override of its own. */
  #linkedAt(name: string): unknown {
    const isFlat = !this.#linked.size || ɵjson.own(this.#record!.values(), name) !== undefined;
    return isFlat ? this.#linked.get(name) : ɵjson.valueAt(Object.fromEntries(this.#linked), name);
  }

  #all(): ConfigValues {
    return { ...this.#record?.values(), ...Object.fromEntries(this.#linked) };
  }

  #write(name: string, raw: unknown): void {
    this.#linked.delete(name);
    this.#record?.set(name, raw);
    this.#engine.refresh();
  }
}

/** Provides {@link ConfigOverrides}. They are off in production builds unless `enabled` says otherwise. */
export function withOverrides(options: OverridesOptions = {}): RemoteConfigFeature {
  return {
    ɵproviders: [
      { provide: OVERRIDE_OPTIONS, useValue: options },
      { provide: ConfigOverrides, useFactory: () => new ConfigOverrides() },
      { provide: ɵfeatures.SERVICES.overrides, useExisting: ConfigOverrides },
    ],
    ɵplugin: () => void inject(ConfigOverrides),
  };
}
