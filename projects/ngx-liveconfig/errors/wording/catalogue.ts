import { inject, Injectable } from '@angular/core';
import { RemoteConfig } from 'ngx-liveconfig';
import { ConfigError, ConfigKey, ConfigValues, customKey } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson, ɵtoPolicyObject } from 'ngx-liveconfig/internal';
import { ERROR_MESSAGES_OPTIONS } from '../error-messages-options';
import { ErrorEntry } from '../error-types';
import { readEntry } from './entry-reader';

const MAX_ISSUES = 20;
// New wording is wanted while the error is happening, and changes nothing else in the app.
const KEY_OPTIONS = { activation: 'immediate', group: 'Errors' } as const;

export const GENERIC_TEXT = 'Something went wrong. Please try again.';

const BUILT_IN: Readonly<Record<string, ErrorEntry>> = {
  generic: { message: GENERIC_TEXT },
  timeout: { message: 'This is taking too long. Please try again.' },
  offline: { message: 'We can’t reach the server. Check your connection and try again.' },
  aborted: { silent: true },
};

/** The remote, the bundled and the built-in entries. */
@Injectable()
export class Catalogue {
  readonly #options = inject(ERROR_MESSAGES_OPTIONS);
  readonly #config = inject(RemoteConfig);
  readonly #engine = inject(ɵEngine);
  readonly #key = customKey(
    this.#options.key ?? 'error_messages',
    ɵtoPolicyObject,
    undefined,
    KEY_OPTIONS,
  );
  readonly #parameters = new Map<string, ConfigKey<ErrorEntry | undefined>>();
  readonly #bundled = this.#readAll('defaults', this.#options.defaults);
  #remote = new Map<string, ErrorEntry>();
  #remoteRaw?: ConfigValues;

  constructor() {
    // So that a bad entry is an issue when it is published, and not only when its error occurs.
    this.#config.select(this.#key).subscribe(() => this.#readRemote());
  }

  /** The entries for a code, best first. Signals track it. */
  entriesFor(code: string): ErrorEntry[] {
    this.#engine.setup.track?.();
    return [
      this.#readParameter(code),
      this.#readRemote().get(code),
      this.#bundled.get(code),
      ɵjson.own(BUILT_IN, code),
    ].filter((entry) => !!entry);
  }

  #readRemote(): ReadonlyMap<string, ErrorEntry> {
    const raw = this.#config.get(this.#key);
    if (raw !== this.#remoteRaw) this.#remote = this.#readAll(this.#key.name, raw);
    this.#remoteRaw = raw;
    return this.#remote;
  }

  #readParameter(code: string): ErrorEntry | undefined {
    const { prefix } = this.#options;
    if (prefix === undefined) return undefined;
    const { values } = this.#engine.state().fetched;
    // Firebase allows only letters, digits and underscores in a name. Only a name that the config
    // has gets a key, so a backend that invents codes cannot fill the memory with them.
    const name = [prefix + code, prefix + code.replace(/\W/g, '_')].find(
      (name) =>
        name !== this.#key.name &&
        (ɵjson.own(values, name) ?? this.#config.getByName(name)) !== undefined,
    );
    if (name === undefined) return undefined;
    const key = this.#parameters.get(name) ?? customKey(name, readEntry, undefined, KEY_OPTIONS);
    this.#parameters.set(name, key);
    return this.#config.get(key);
  }

  #readAll(name: string, catalogue: ConfigValues = {}): Map<string, ErrorEntry> {
    const entries = new Map<string, ErrorEntry>();
    let issues = 0;
    for (const [code, raw] of Object.entries(catalogue)) {
      try {
        if (raw !== null) entries.set(code, readEntry(raw));
      } catch (cause) {
        if (++issues > MAX_ISSUES) continue;
        const message = `The entry "${code.slice(0, 80)}" of "${name}" is ignored: ${ɵjson.messageOf(cause)}.`;
        const error = new ConfigError('invalid-value', message, { cause });
        this.#engine.publishSoon({ type: 'key-issue', name, error });
      }
    }
    return entries;
  }
}
