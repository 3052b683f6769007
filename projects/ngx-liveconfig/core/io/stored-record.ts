import { ConfigError, toConfigError } from '../model/config-error';
import { ConfigStorage } from '../model/config-storage';
import { checksum } from './checksum';

const FORMAT = 1;

/** One named, versioned piece of JSON in storage. Nothing here throws or rejects. */
export interface StoredRecord {
  /** Resolves when the first read has answered, failed or timed out. */
  readonly loaded: Promise<void>;
  /** Whether the wait for storage is over, be it only for its synchronous copy. */
  readonly hasAnswered: () => boolean;
  /** Whether it is known what storage holds. Until then nothing there is replaced. */
  readonly isRead: () => boolean;
  /**
   * Replaces the data whole. `change` gets what is stored, as another tab has left it if that can be
   * read at once. It returns the data, `undefined` to remove the record, or `null` to leave it.
   * `onEnd` is called when the write has landed or failed.
   */
  readonly save: (change: (stored: unknown) => unknown, onEnd?: () => void) => void;
}

/** What a record needs from its client. */
export interface RecordTools {
  readonly storage: ConfigStorage;
  readonly now: () => number;
  /** Calls back when the storage timeout has passed, unless unsubscribed. */
  readonly onTimeout: (work: () => void) => { unsubscribe(): void };
  readonly report: (error: ConfigError) => void;
  readonly lifetime: { readonly closed: boolean };
}

/** `isAdopted` means that the data was stored without an owner. It throws if the data is unusable. */
export type RecordListener = (data: unknown, isAdopted: boolean) => void;

interface Envelope {
  readonly format: number;
  readonly name: string;
  readonly revision: number;
  readonly data: unknown;
  /** A hash of the data. It and the scope are missing in a record that has no owner yet. */
  readonly check?: number;
  readonly scope?: string;
}

// Which scope has adopted a record, for the clients of one page that all read it before any of them
// could write so. It is keyed by the store, which the requests of a server do not share.
const heirs = /* @__PURE__ */ new WeakMap<ConfigStorage, Record<string, string>>();

/** The data is the last field of a record's text, so it need not be serialised again to be checked. */
const dataIn = (text: string): string => text.slice(text.indexOf('"data":') + 7, -1);

/** Whether a later release has written a record's text. One of this release is not parsed for that. */
export function hasNewerFormat(text: unknown): boolean {
  try {
    const isOwn = (text as string).startsWith(`{"format":${FORMAT},`);
    return !isOwn && (JSON.parse(text as string) as Envelope).format > FORMAT;
  } catch {
    return false;
  }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/**
 * Opens the record of one scope. `onData` gets its data, at once if storage is synchronous, and
 * again if a newer copy turns up later. A record without an owner, under the bare name, goes to the
 * first scope that has none of its own; with `isShared`, to every scope for which it is newer.
 */
export function openRecord(
  { storage, now, onTimeout, report, lifetime }: RecordTools,
  bareName: string,
  scope: string,
  isShared: boolean,
  onData: RecordListener,
): StoredRecord {
  const name = bareName + scope;
  const { ɵmirror: mirror } = storage;
  let stored: unknown;
  let rank = 0;
  let revision = 0;
  let settledRevision = 0;
  let hasAnswered = false;
  let isReading = false;
  let isRead = false;
  let isNewer = false;
  let isSync = false;
  let isHeir = false;
  let latest: Parameters<StoredRecord['save']>[0] | undefined;
  let onLatestEnd: (() => void) | undefined;

  function fail(error: unknown): void {
    // A read that ends because the page is left is no fault of storage, and the page may come back.
    if ((error as ConfigError | undefined)?.code === 'destroyed') return;
    report(toConfigError(error, 'storage-failed', 'Storage'));
  }

  /** Runs a storage call. `done` may follow a timeout, since a late answer is still an answer. */
  function guard(
    call: () => unknown,
    done?: (result?: unknown) => void,
    giveUp?: () => void,
  ): void {
    let result: unknown;
    try {
      result = call();
    } catch (error) {
      fail(error);
    }
    if (!isThenable(result)) return done?.(result);
    const timer = onTimeout(() => {
      fail('no answer in time');
      giveUp?.();
    });
    void Promise.resolve(result)
      .catch(fail)
      .then((answer) => {
        timer.unsubscribe();
        done?.(answer);
      });
  }

  /** Gives `use` the envelope in a text, unless that is damaged, newer or another scope's. */
  function unpack(text: unknown, wanted: string, use: (envelope: Envelope) => void): void {
    if (text === null || text === undefined) return;
    try {
      const envelope = JSON.parse(text as string) as Envelope;
      const { format, check } = envelope;
      if (hasNewerFormat(text)) {
        isNewer ||= wanted === name;
        return report(new ConfigError('storage-newer', `The record "${name}" has a newer format.`));
      }
      const isWhole =
        envelope.revision > 0 &&
        (check === undefined || check === checksum(dataIn(text as string)));
      if (format !== FORMAT || envelope.name !== wanted || !isWhole) throw new TypeError();
      if ((envelope.scope ?? scope) === scope) use(envelope);
    } catch (cause) {
      report(new ConfigError('storage-corrupt', `The record "${name}" is unreadable.`, { cause }));
    }
  }

  function take(envelope: Envelope): void {
    const isBare = envelope.name !== name;
    // Another app may still write the bare record, so it never outranks one of the scope's own.
    const standing = isBare && !isShared ? 0.5 : envelope.revision;
    if (standing <= rank) return;
    if (standing < 1) {
      const claims = { [bareName]: scope, ...heirs.get(storage) };
      heirs.set(storage, claims);
      if (claims[bareName] !== scope) return;
    }
    revision = Math.max(revision, envelope.revision);
    hasAnswered = true;
    onData(envelope.data, isBare || envelope.check === undefined);
    stored = envelope.data;
    rank = standing;
    if (!isBare) return;
    isHeir = true;
    if (isShared) latest ??= () => stored;
    else if (!envelope.scope)
      guard(() => storage.setItem(bareName, JSON.stringify({ ...envelope, scope })));
  }

  function takeTexts([own, bare]: unknown[]): void {
    unpack(own, name, take);
    isHeir ||= String(bare).endsWith(`"${scope}"}`);
    if (isShared || !rank) unpack(bare, bareName, take);
  }

  function read(): Promise<void> {
    const textsIn = (store: ConfigStorage): unknown[] => [
      store.getItem(name),
      scope ? store.getItem(bareName) : null,
    ];
    isReading = true;
    return new Promise((resolve) => {
      const finish = (texts?: unknown): void => {
        // Nobody is left to read it, so nothing may replace it.
        if (lifetime.closed && (!texts || (texts as unknown[]).some(Boolean))) return resolve();
        if (texts) takeTexts(texts as unknown[]);
        const wasWaiting = !isRead;
        isRead ||= !!texts;
        hasAnswered = true;
        isReading = false;
        if (wasWaiting) write();
        resolve();
      };
      guard(
        () => {
          const texts = textsIn(storage);
          isSync = !isThenable(texts[0]);
          return isSync ? texts : Promise.all(texts);
        },
        finish,
        finish,
      );
      if (!mirror) return;
      takeTexts(textsIn(mirror));
      isRead ||= rank > 1;
      if (isRead) write();
    });
  }

  function write(): void {
    // What could not be read is not replaced. A copy with the lowest revision cannot outrank it.
    const target = isRead ? storage : mirror;
    const change = latest;
    if (!change || !target) return;
    let written = settledRevision;
    guard(
      () => {
        // Another tab may have changed the record since it was read, or a newer app taken it over.
        const text = (isSync ? storage : mirror)?.getItem(name);
        let isTaken = !isRead && text !== null;
        unpack(text, name, (current) => {
          stored = current.data;
          revision = Math.max(revision, current.revision);
          isTaken &&= current.revision > 1;
        });
        // The time orders copies from launches that could not read each other; it never goes back.
        written = isRead ? (revision = Math.max(revision + 1, now())) : 1;
        const data = isNewer || isTaken ? null : change(stored);
        if (data === null) return undefined;
        stored = data;
        rank ||= 1;
        if (data === undefined && isHeir) guard(() => target.removeItem(bareName));
        if (data === undefined) return target.removeItem(name);
        const json = JSON.stringify(data);
        const head = { format: FORMAT, name, revision: written, scope, check: checksum(json) };
        return target.setItem(name, `${JSON.stringify(head).slice(0, -1)},"data":${json}}`);
      },
      () => {
        // A slow write that lands after a later one has undone it.
        if (written < settledRevision) write();
        else settledRevision = written;
        onLatestEnd?.();
      },
    );
  }

  return {
    loaded: read(),
    hasAnswered: () => hasAnswered,
    isRead: () => isRead && !isNewer,
    save(change, onEnd) {
      latest = change;
      onLatestEnd = onEnd;
      if (isRead) write();
      else if (!isReading) void read();
    },
  };
}
