import { ɵEngine, ɵjson, ɵopenTabLink } from 'ngx-liveconfig/internal';
import { Ledger, mergeLedgers, nextStamp, queueOf, readLedger, Write } from './ledger';
import { LedgerRecord } from './ledger-record';

const FORMAT = 1;

/** The browser's means for tabs to talk. A server has none. */
export type TabTools = Parameters<typeof ɵopenTabLink>[0] & { readonly navigator?: Navigator };

/** A ledger in a stored record, kept in step with the other tabs. */
export class SharedLedger {
  /** Names the record, the channel and the lock. */
  readonly fullName: string;
  readonly #record: LedgerRecord;
  #channel?: ReturnType<typeof ɵopenTabLink>;
  #ledger: Ledger = { writes: {} };
  /** What the last read found. */
  #stored?: Ledger;
  /** Writes made before storage was read. They are newer than its own, whatever the clock says. */
  #early? = new Map<string, Write>();
  #isOpen = false;

  constructor(
    private readonly engine: ɵEngine,
    name: string,
    tabs: TabTools,
    private readonly onChange: () => void,
  ) {
    this.#record = new LedgerRecord(engine, name, (stored) => this.#takeStored(stored));
    this.fullName = this.#record.fullName;
    this.#channel = engine.aroundTimers(() =>
      ɵopenTabLink(
        tabs,
        this.fullName,
        (message) => this.#hear(message),
        () => this.#catchUp(),
      ),
    );
    void this.reread();
    this.#isOpen = true;
    // A tab that knows more answers this.
    this.#post();
  }

  get current(): Ledger {
    return this.#ledger;
  }

  /** The queued writes that storage was not seen to hold. */
  get unstored(): [name: string, write: Write][] {
    const stored = this.#stored?.writes ?? {};
    return queueOf(this.#ledger).filter(
      ([name, { stamp }]) => stamp > (ɵjson.own(stored, name)?.stamp ?? 0),
    );
  }

  nextStamp(): number {
    return nextStamp(this.#ledger, this.engine.now(), this.engine.random());
  }

  /** `null` is a reset. */
  write(name: string, value: unknown): void {
    void this.reread();
    const device =
      Object.values(this.#ledger.writes)[0]?.device ?? this.engine.random().toString(36).slice(2);
    const write = { value, stamp: this.nextStamp(), device };
    this.#early?.set(name, write);
    this.#merge({ writes: { [name]: write } }, true);
  }

  /** Merges news, and tells storage and the other tabs. */
  add(news: Ledger): void {
    void this.reread();
    this.#merge(news, true);
  }

  /** Takes over writes at the start. It calls nobody back, as it may run while a signal is read. */
  adopt(writes: SharedLedger['unstored']): void {
    this.#ledger = mergeLedgers(this.#ledger, { writes: Object.fromEntries(writes) });
    this.#record.save(this.#ledger);
    this.#post();
  }

  /** Takes in what other tabs have stored. With synchronous storage, that is done on return. */
  reread(): Promise<boolean> {
    // Without a channel, only storage knows of other tabs' writes, so a save must wait for it.
    return this.#record.read(!this.#channel);
  }

  close(): void {
    this.#isOpen = false;
    this.#channel?.close();
    this.#channel = undefined;
  }

  /** Removes the record, if it can be read and holds no write that the backend lacks. */
  async forget(isWanted: () => boolean): Promise<void> {
    const isFound = await this.reread();
    if (isFound && isWanted() && !queueOf(this.#ledger).length) this.#record.remove();
  }

  #merge(other: Ledger, isNews: boolean): void {
    const merged = mergeLedgers(this.#ledger, other);
    if (ɵjson.isEqual(merged, this.#ledger)) return;
    this.#ledger = merged;
    // Each tab stores what it learns, which mends a record that two have written at once.
    this.#record.save(merged);
    if (isNews) this.#post();
    if (this.#isOpen) this.onChange();
  }

  #takeStored(stored?: Ledger): void {
    const early = this.#early;
    this.#early = undefined;
    this.#stored = stored;
    if (!stored) return;
    // A launch has no news for storage.
    if (!this.#isOpen && early?.size === 0) this.#ledger = mergeLedgers(this.#ledger, stored);
    else this.#merge(stored, true);
    early?.forEach(({ value, stamp }, name) => {
      const held = this.#ledger.writes[name];
      if (held.stamp !== stamp || !held.outcome) this.write(name, value);
    });
  }

  /** What was missed is in storage or in other tabs, and no save may go ahead of the read. */
  #catchUp(): void {
    void this.#record.read(true);
    this.#post();
  }

  #post(): void {
    this.#channel?.post({ format: FORMAT, data: this.#ledger });
  }

  #hear(message: unknown): void {
    let heard: Ledger;
    try {
      const { format, data } = message as { format: unknown; data: unknown };
      if (format !== FORMAT) return;
      heard = readLedger(data);
    } catch {
      // Another build sent it. What it has stored is read before the next write.
      return;
    }
    this.#early?.forEach(({ stamp }, name, early) => {
      // Another tab has written since, unless its stamp is from before the clock was set back.
      const theirs = ɵjson.own(heard.writes, name)?.stamp ?? 0;
      if (theirs > stamp && theirs / 1000 < this.engine.now() + 1000) early.delete(name);
    });
    this.#merge(heard, false);
    if (!ɵjson.isEqual(mergeLedgers(heard, this.#ledger), heard)) this.#post();
  }
}
