import { diagnose } from '../../check/check-fit';
import { CommandError, FINDINGS, MISUSE } from '../../command';
import { Config, parseConfig } from '../../input/read-config';
import { Draft, Head, History, LostRace, Target } from '../target';
import {
  CONFIG_FILE,
  hashOf,
  kindOf,
  parseRecord,
  pathOf,
  RECORD_FILE,
  textOf,
  toRecord,
  VersionRecord,
} from './layout';
import { VersionStore } from './version-store';

const RECORDS_AT_ONCE = 16;

/** The current file, and what the history says about it. */
interface State {
  readonly latest?: VersionRecord;
  readonly isPending: boolean;
  readonly bytes?: Buffer;
  readonly hash?: string;
  /** The version that the current file holds. */
  readonly served?: VersionRecord;
}

/** A target that keeps its own history, as numbered copies beside the live file. */
export class NumberedTarget implements Target {
  readonly address: string;
  readonly #store: VersionStore;

  constructor(store: VersionStore) {
    this.#store = store;
    this.address = store.addressOf(CONFIG_FILE);
  }

  async head(): Promise<Head> {
    const { latest, bytes, hash, served } = await this.#state();
    const isUnrecorded = !!bytes && !served;
    const parsed = new Map<string | undefined, Promise<Config>>();
    const readServed = async (as?: string): Promise<Config | undefined> => {
      // A list of flags cannot be told from its content.
      const known = served ?? (latest?.pick && latest);
      const kind = as ?? (known && kindOf(known));
      if (bytes && !parsed.has(kind)) parsed.set(kind, parseConfig(this.address, bytes, kind));
      return parsed.get(kind);
    };
    return {
      version: latest?.version ?? 0,
      isUnrecorded,
      etag: hash,
      readServed,
      // The next publish finishes an unfinished one first, so an edit must not leave it out.
      read: (as) =>
        !latest || isUnrecorded || served === latest
          ? readServed(as)
          : this.read(latest.version, as),
    };
  }

  async history(limit = Infinity): Promise<History> {
    const { latest, isPending, served } = await this.#state();
    if (!latest) return { versions: [], current: null };
    const numbers = (await this.#store.numbers()).filter((one) => one <= latest.version);
    const wanted = numbers.slice(0, limit);
    const versions: VersionRecord[] = [];
    while (wanted.length) {
      const part = wanted.splice(0, RECORDS_AT_ONCE);
      versions.push(...(await Promise.all(part.map((version) => this.#record(version)))));
    }
    const problem = isPending
      ? `The publish of version ${latest.version} has not finished. If it was killed, publish again.`
      : served
        ? undefined
        : `${this.address} was edited or removed. Restore it with "liveconfig rollback ${latest.version} --force".`;
    return { versions, current: served?.version ?? null, problem };
  }

  async read(version: number, as?: string): Promise<Config> {
    const path = pathOf(version, CONFIG_FILE);
    const address = this.#store.addressOf(path);
    const bytes = await this.#store.read(path);
    if (!bytes) {
      const latest = await this.#store.latest();
      throw new CommandError(MISUSE, `There is no version ${version}. The latest is ${latest}.`);
    }
    const record = await this.#record(version);
    const config = await parseConfig(address, bytes, as ?? kindOf(record));
    if (hashOf(config.document.source.text) === record.sha256) return config;
    throw new CommandError(
      FINDINGS,
      `${address} has changed since it was published. Restore it, or if it is right, give it to "liveconfig publish".`,
    );
  }

  async validate({ base, config, force }: Draft): Promise<void> {
    if (force) return;
    const reason = base.isUnrecorded
      ? `${this.address} holds content that no publish put there. Move it away`
      : await this.#refusalAfter(base.version, config);
    if (!reason) return;
    // A publish in the midst of reading looks like an edit by hand.
    const latest = await this.#store.latest();
    if (latest !== base.version) throw new LostRace(base.version, latest);
    throw new CommandError(FINDINGS, `Nothing was published: ${reason}, or give --force.`);
  }

  async publish(draft: Draft): Promise<VersionRecord> {
    const { version, etag } = draft.base;
    const plain = await textOf(draft);
    const text = this.#store.distinguish?.(plain, version + 1) ?? plain;
    const record = toRecord(draft, text);
    await this.#store.add(record, text, etag);
    return record;
  }

  /** In this order, the file is never older than what the other two answers allow. */
  async #state(): Promise<State> {
    const version = await this.#store.latest();
    const isPending = version > 0 && (await this.#store.isPending(version));
    const bytes = await this.#store.read(CONFIG_FILE);
    const latest = version ? await this.#record(version) : undefined;
    const before = isPending && version > 1 ? await this.#record(version - 1) : undefined;
    const hash = bytes && hashOf(bytes.toString());
    const served = [before, latest].find((record) => record && record.sha256 === hash);
    return { latest, isPending, bytes, hash, served };
  }

  async #record(version: number): Promise<VersionRecord> {
    const path = pathOf(version, RECORD_FILE);
    return parseRecord(this.#store.addressOf(path), version, await this.#store.read(path));
  }

  /** Why the apps that read a version would refuse the config after it, if they would. */
  async #refusalAfter(version: number, config: Config): Promise<string | undefined> {
    if (!version) return undefined;
    const kind = kindOf(await this.#record(version));
    if (kind !== config.kind) {
      return `version ${version} is of the kind "${kind}" and this is "${config.kind}", which apps read differently. Use another folder`;
    }
    if (kind !== 'flat') return undefined;
    const bytes = await this.#store.read(pathOf(version, CONFIG_FILE));
    let names: string[];
    try {
      names = Object.keys(JSON.parse(String(bytes))).filter((name) => name !== '$schema');
    } catch {
      // Publishing is how a damaged version is left behind.
      return undefined;
    }
    const { messages, isRefused } = diagnose(config.document.values, names);
    if (!isRefused) return undefined;
    return `apps that read version ${version} would refuse this. ${messages[0]} Mend the file`;
  }
}
