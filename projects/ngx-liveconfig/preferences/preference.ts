import { ConfigError, ConfigKey, ReadableKey } from 'ngx-liveconfig/core';

/** `local` is this device, `remote` this user on all devices, and `volatile` this page's memory. */
export type PreferenceScope = 'local' | 'remote' | 'volatile';

/** Options of {@link preference}. */
export interface PreferenceOptions<T> {
  /** Default: `'local'`. */
  readonly scope?: PreferenceScope;
  /** A config key whose value applies until the user has chosen. */
  readonly defaultFrom?: ReadableKey<T | undefined>;
}

/** A value that the user sets. */
export interface Preference<T = unknown> extends PreferenceOptions<T> {
  readonly key: ConfigKey<T>;
  readonly scope: PreferenceScope;
}

/** A preference's value, and why it is that. */
export interface PreferenceDetails<T> {
  readonly value: T;
  readonly source: 'user' | 'config' | 'default';
  /** Why the stored value, or that of `defaultFrom`, was passed over. */
  readonly issue?: ConfigError;
}

/**
 * Declares a preference. The key gives it a name, a type and a default.
 *
 * @example
 * ```ts
 * preference(integerKey('page_size', 20, { min: 1 }), { scope: 'remote', defaultFrom: keys.pageSize })
 * ```
 */
export function preference<T>(
  key: ConfigKey<T>,
  options: PreferenceOptions<NoInfer<T>> = {},
): Preference<T> {
  const { scope = 'local', defaultFrom } = options;
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    if (typeof key?.decode !== 'function') {
      throw new ConfigError(
        'invalid-option',
        'Give preference() a key made by booleanKey() or its kin.',
      );
    }
    if (!['local', 'remote', 'volatile'].includes(scope)) {
      throw new ConfigError(
        'invalid-option',
        `The scope of "${key.name}" is "${scope}". Use local, remote or volatile.`,
      );
    }
  }
  return { key, scope, defaultFrom };
}
