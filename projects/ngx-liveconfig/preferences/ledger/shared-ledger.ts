import { ɵConfigHost, ɵisEqual, ɵrecordName } from 'ngx-liveconfig/core';
import { Ledger, mergeLedgers, nextStamp, queueOf, readLedger } from './ledger';

const FORMAT = 1;

/** The browser's means for tabs to talk. A server has none. */
export type TabTools = Partial<Pick<typeof globalThis, 'BroadcastChannel' | 'navigator'>>;

/** A ledger in a stored record, kept in step with the other tabs. */
export class SharedLedger {
  /** Names the record, the channel and the lock. */
  readonly fullName: string;
  readonly #record: ReturnType<ɵConfigHost['openRecord']>;
  #channel?: BroadcastChannel;
  #ledger: Ledger = { writes: {} };
  /** Values written before storage answered. They are newer than its own, whatever the clock says. */
  #early? = new Map<string, unknown>();
  #isOpen = false;

  constructor(
    private readonly host: ɵConfigHost,
    private readonly name: string,
    tabs: TabTools,
    private readonly onChange: () => void,
  ) {
    this.fullName = ɵrecordName(host.options.context, name);
    this.#record = host.openRecord(name, (data) => {
      const stored = readLedger(data);
      if (this.#isOpen || this.#early?.size) this.add(stored);
      else this.#ledger = mergeLedgers(this.#ledger, stored);
      this.#endEarly();
    });
    if (this.#record.hasAnswered()) this.#endEarly();
    void this.#record.loaded.then(() => this.#endEarly());
    this.#isOpen = true;
    host.aroundTimers(() => {
      this.#channel = tabs.BroadcastChannel && new tabs.BroadcastChannel(this.fullName);
      this.#channel?.addEventListener('message', ({ data }) => this.#hear(data));
    });
    // A tab that knows more answers this.
    this.#post();
  }

  get current(): Ledger {
    return this.#ledger;
  }

  nextStamp(): number {
    return nextStamp(this.#ledger, this.host.now(), this.host.random());
  }

  /** `null` is a reset. */
  write(name: string, value: unknown): void {
    this.#early?.set(name, value);
    void this.reread();
    const device =
      Object.values(this.#ledger.writes)[0]?.device ?? this.host.random().toString(36).slice(2);
    this.#merge({ writes: { [name]: { value, stamp: this.nextStamp(), device } } }, true);
  }

  /** Merges news, and tells storage and the other tabs. */
  add(news: Ledger): void {
    void this.reread();
    this.#merge(news, true);
  }

  /** Takes in what other tabs have stored. With synchronous storage, that is done on return. */
  reread(onFound?: () => void): Promise<void> {
    if (this.#early) return this.#record.loaded;
    return this.host.openRecord(this.name, (data) => {
      this.#merge(readLedger(data), true);
      onFound?.();
    }).loaded;
  }

  close(): void {
    this.#isOpen = false;
    this.#channel?.close();
    this.#channel = undefined;
  }

  /** Removes the record, if it can be read and holds no write that the backend lacks. */
  async forget(isWanted: () => boolean): Promise<void> {
    let isFound = false;
    await this.#record.loaded;
    await this.reread(() => (isFound = true));
    if (isFound && isWanted() && !queueOf(this.#ledger).length) this.#record.save(undefined);
  }

  #merge(other: Ledger, isNews: boolean): void {
    const merged = mergeLedgers(this.#ledger, other);
    if (ɵisEqual(merged, this.#ledger)) return;
    this.#ledger = merged;
    // Each tab stores what it learns, which mends a record that two have written at once.
    this.#record.save(merged);
    if (isNews) this.#post();
    if (this.#isOpen) this.onChange();
  }

  #endEarly(): void {
    const early = this.#early;
    this.#early = undefined;
    early?.forEach((value, name) => this.write(name, value));
  }

  #post(): void {
    this.#channel?.postMessage({ format: FORMAT, data: this.#ledger });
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
    this.#merge(heard, false);
    if (!ɵisEqual(mergeLedgers(heard, this.#ledger), heard)) this.#post();
  }
}
