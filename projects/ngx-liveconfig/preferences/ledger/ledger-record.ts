import { ɵEngine, ɵio } from 'ngx-liveconfig/internal';
import { Subscription } from 'rxjs';
import { Ledger, readLedger } from './ledger';

const MAX_RETRIES = 10;

/** A ledger's place in storage. What it holds cannot be fetched again, so a failed read is retried. */
export class LedgerRecord {
  readonly fullName: string;
  readonly #writer: ReturnType<ɵEngine['openRecord']>;
  #isKnown = false;
  #held?: Ledger;
  #failures = 0;
  #retry?: Subscription;

  /** `onRead` follows each read that succeeds, with nothing if the record is missing or garbage. */
  constructor(
    private readonly engine: ɵEngine,
    private readonly name: string,
    private readonly onRead: (stored?: Ledger) => void,
  ) {
    this.fullName = engine.recordName(name);
    this.#writer = engine.openRecord(name, readLedger);
  }

  /** Resolves to whether a ledger was found. With synchronous storage, `onRead` has run on return. */
  async read(holdsSaves = false): Promise<boolean> {
    const { lifetime, openRecord } = this.engine;
    if (holdsSaves) this.#isKnown = false;
    let isFound = false;
    const record = openRecord(this.name, (data) => {
      const stored = readLedger(data);
      isFound = true;
      this.#succeed(stored);
    });
    const isPending = !record.hasAnswered();
    if (isPending) await record.loaded;
    if (!isFound && !lifetime.closed) {
      if (record.isRead()) this.#succeed();
      else this.#fail();
    }
    // The answer so far may have come from the synchronous copy.
    if (!isPending) await record.loaded;
    return isFound;
  }

  /** Stores the ledger now, or after the next read that succeeds. */
  save(ledger: Ledger): void {
    this.#held = this.#isKnown ? undefined : ledger;
    if (this.#isKnown) this.#writer.save(() => ledger);
  }

  remove(): void {
    this.#writer.save(() => undefined);
  }

  #succeed(stored?: Ledger): void {
    this.#isKnown = true;
    this.#failures = 0;
    this.#retry?.unsubscribe();
    this.onRead(stored);
    if (this.#held) this.save(this.#held);
  }

  #fail(): void {
    const { engine } = this;
    this.#isKnown = false;
    if (this.#retry?.closed === false || this.#failures >= MAX_RETRIES) return;
    this.#retry = engine.after(
      ɵio.backoffDelay(++this.#failures, engine.random()),
      () => void this.read(),
    );
  }
}
