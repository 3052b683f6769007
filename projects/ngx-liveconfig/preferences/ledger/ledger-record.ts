import { ɵbackoffDelay, ɵConfigHost, ɵopenRecord, ɵrecordName } from 'ngx-liveconfig/core';
import { Subscription } from 'rxjs';
import { Ledger, readLedger } from './ledger';

const MAX_RETRIES = 10;

/**
 * A ledger's place in storage. Other records count as empty when a read fails, since what they hold
 * can be fetched again. This one cannot be, so it is not replaced until a read has succeeded.
 */
export class LedgerRecord {
  readonly fullName: string;
  readonly #writer: ReturnType<ɵConfigHost['openRecord']>;
  #isKnown = false;
  #held?: Ledger;
  #failures = 0;
  #retry?: Subscription;

  /** `onRead` follows each read that succeeds, with nothing if the record is missing or garbage. */
  constructor(
    private readonly host: ɵConfigHost,
    private readonly name: string,
    private readonly onRead: (stored?: Ledger) => void,
  ) {
    this.fullName = ɵrecordName(host.options.context, name);
    this.#writer = host.openRecord(name, readLedger);
  }

  /** Resolves to whether a ledger was found. With synchronous storage, `onRead` has run on return. */
  async read(holdsSaves = false): Promise<boolean> {
    const { options, now, after, lifetime } = this.host;
    const { storage, storageTimeout = 5000 } = options;
    if (!storage) {
      this.#succeed();
      return false;
    }
    if (holdsSaves) this.#isKnown = false;
    let isFound = false;
    let hasFailed = false;
    const record = ɵopenRecord(
      {
        storage,
        now,
        onTimeout: (work) => after(storageTimeout, work),
        isClosed: () => lifetime.closed,
        report: ({ code }) => void (hasFailed ||= code !== 'storage-corrupt'),
      },
      this.fullName,
      (data) => {
        const stored = readLedger(data);
        isFound = true;
        this.#succeed(stored);
      },
    );
    const isPending = !record.hasAnswered();
    if (isPending) await record.loaded;
    if (!isFound && !lifetime.closed) {
      if (hasFailed) this.#fail();
      else this.#succeed();
    }
    // The answer so far may have come from the synchronous copy.
    if (!isPending) await record.loaded;
    return isFound;
  }

  /** Stores the ledger now, or after the next read that succeeds. */
  save(ledger: Ledger): void {
    this.#held = this.#isKnown ? undefined : ledger;
    if (this.#isKnown) this.#writer.save(ledger);
  }

  remove(): void {
    this.#writer.save(undefined);
  }

  #succeed(stored?: Ledger): void {
    this.#isKnown = true;
    this.#failures = 0;
    this.#retry?.unsubscribe();
    this.onRead(stored);
    if (this.#held) this.save(this.#held);
  }

  #fail(): void {
    const { host } = this;
    this.#isKnown = false;
    if (this.#retry?.closed === false || this.#failures >= MAX_RETRIES) return;
    // A read by the client makes the `storage-issue` event, once for all its records.
    if (!this.#failures) host.openRecord(this.name, readLedger);
    this.#retry = host.after(
      ɵbackoffDelay(++this.#failures, host.random()),
      () => void this.read(),
    );
  }
}
