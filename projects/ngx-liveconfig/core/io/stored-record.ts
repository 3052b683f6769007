import { ConfigContext } from '../model/config-context';
import { ConfigError, toConfigError } from '../model/config-error';
import { ConfigStorage } from '../model/config-storage';

const FORMAT = 1;

/** One named, versioned piece of JSON in storage. Nothing here throws or rejects. */
export interface StoredRecord {
  /** Resolves when the first read has answered, failed or timed out. */
  readonly loaded: Promise<void>;
  /** Whether storage has answered yet, be it only from its synchronous copy. */
  readonly hasAnswered: () => boolean;
  /**
   * Replaces the data whole. `undefined` removes the record. `yieldsTo` gets what is stored now,
   * perhaps by another tab, if that can be read at once, and returns true to leave it in place.
   */
  readonly save: (data: unknown, yieldsTo?: (theirs: unknown) => boolean) => void;
}

/** What a record needs from its client. */
export interface RecordTools {
  readonly storage: ConfigStorage;
  readonly now: () => number;
  /** Calls back when the storage timeout has passed, unless unsubscribed. */
  readonly onTimeout: (work: () => void) => { unsubscribe(): void };
  readonly report: (error: ConfigError) => void;
  readonly isClosed: () => boolean;
}

interface Envelope {
  readonly format: number;
  readonly name: string;
  readonly revision: number;
  readonly data: unknown;
}

/** The name in storage of a record of this app and environment. */
export function recordName(
  { appId = 'app', environment = 'default' }: ConfigContext = {},
  name: string,
): string {
  return ['liveconfig', appId, environment, name].map(encodeURIComponent).join(':');
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/**
 * Opens a record. `onData` gets its data, at once if storage is synchronous, and again if a newer
 * copy turns up later. It throws to say that the data is unusable.
 */
export function openRecord(
  { storage, now, onTimeout, report, isClosed }: RecordTools,
  name: string,
  onData: (data: unknown) => void,
): StoredRecord {
  let readRevision = -1;
  let revision = 0;
  let settledRevision = 0;
  let hasAnswered = false;
  let isNewer = false;
  let isSync = false;
  let latest: Parameters<StoredRecord['save']> | undefined;

  const fail = (error: unknown): void => report(toConfigError(error, 'storage-failed', 'Storage'));

  /** Runs a storage call. `done` may follow a timeout, since a late answer is still an answer. */
  function guard(call: () => unknown, done: (result?: unknown) => void, giveUp?: () => void): void {
    let result: unknown;
    try {
      result = call();
    } catch (error) {
      fail(error);
    }
    if (!isThenable(result)) return done(result);
    const timer = onTimeout(() => {
      fail('no answer in time');
      giveUp?.();
    });
    void Promise.resolve(result)
      .catch(fail)
      .then((answer) => {
        timer.unsubscribe();
        done(answer);
      });
  }

  function checkFormat(format: number): void {
    if (format > FORMAT) {
      isNewer = true;
      report(new ConfigError('storage-newer', `The record "${name}" has a newer format.`));
    }
  }

  function read(text: unknown): void {
    if (text === null || text === undefined || isClosed()) return;
    try {
      const envelope = JSON.parse(text as string) as Envelope;
      checkFormat(envelope.format);
      if (isNewer) return;
      if (envelope.format !== FORMAT || envelope.name !== name || !(envelope.revision > 0)) {
        throw new TypeError();
      }
      if (envelope.revision > readRevision) {
        revision = Math.max(revision, envelope.revision);
        hasAnswered = true;
        onData(envelope.data);
        readRevision = envelope.revision;
      }
    } catch (cause) {
      report(new ConfigError('storage-corrupt', `The record "${name}" is unreadable.`, { cause }));
    }
  }

  function write(): void {
    // Until storage has answered, a write could replace something that should be left alone.
    if (!latest || !hasAnswered) return;
    const [data, yieldsTo] = latest;
    // The time orders copies from launches that could not read each other; it never goes back.
    const written = (revision = Math.max(revision + 1, now()));
    guard(
      () => {
        // A newer app in another tab may have taken the record over since it was read.
        const current = isSync ? storage.getItem(name) : storage.ɵpeekItem?.(name);
        checkFormat(parseInt(String(current).slice('{"format":'.length, 20)));
        try {
          if (isNewer || yieldsTo?.((JSON.parse(current as string) as Envelope).data)) return;
        } catch {
          // What cannot be read is not worth keeping.
        }
        return data === undefined
          ? storage.removeItem(name)
          : storage.setItem(
              name,
              JSON.stringify({ format: FORMAT, name, revision: written, data }),
            );
      },
      () => {
        // A slow write that lands after a later one has undone it.
        if (written < settledRevision) write();
        else settledRevision = written;
      },
    );
  }

  const loaded = new Promise<void>((resolve) => {
    const finish = (text?: unknown): void => {
      // Nobody is left to read it, so nothing may replace it.
      if (text && isClosed()) return resolve();
      const wasWaiting = !hasAnswered;
      read(text);
      hasAnswered = true;
      if (wasWaiting) write();
      resolve();
    };
    guard(() => storage.ɵpeekItem?.(name), read);
    guard(
      () => {
        // Only synchronous storage throws here.
        isSync = true;
        const result = storage.getItem(name);
        isSync = !isThenable(result);
        return result;
      },
      finish,
      finish,
    );
  });

  return {
    loaded,
    hasAnswered: () => hasAnswered,
    save(...given) {
      latest = given;
      write();
    },
  };
}
