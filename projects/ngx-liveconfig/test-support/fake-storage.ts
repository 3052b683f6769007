import { ConfigStorage } from 'ngx-liveconfig/core';
import { VirtualClock } from './virtual-clock';

export const CONFIG_RECORD = 'liveconfig:app:default:config';

/** Storage that is synchronous until it is given a latency, and that can be made to fail. */
export class FakeStorage implements ConfigStorage {
  readonly items = new Map<string, string>();
  latency?: number;
  failReads = false;
  failWrites = false;

  constructor(private readonly clock: VirtualClock) {}

  get text() {
    return [...this.items.values()].join('\n');
  }

  /** Changes a part of a record that has no checksum to give that away. It throws if there is none. */
  damage(record: string, part: string | RegExp, replacement: string) {
    const bare = `liveconfig:app:default:${record}`;
    const name = [...this.items.keys()].find((one) => one.replace(/:-?\d+/, '') === bare) ?? bare;
    const text = this.items.get(name)?.replace(/"check":\d+,/, '') ?? '';
    this.items.set(name, text.replace(part, replacement));
    if (this.items.get(name) === text) throw new Error(`"${record}" has no ${part}: ${text}`);
  }

  getItem(name: string) {
    const text = this.items.get(name) ?? null;
    return this.run(this.failReads, () => text);
  }

  setItem(name: string, text: string) {
    return this.run(this.failWrites, () => this.items.set(name, text));
  }

  removeItem(name: string) {
    return this.run(false, () => this.items.delete(name));
  }

  private run<T>(fails: boolean, work: () => T): T | Promise<T> {
    const attempt = () => {
      if (fails) throw new DOMException('The quota has been exceeded.', 'QuotaExceededError');
      return work();
    };
    const { latency } = this;
    if (latency === undefined) return attempt();
    return new Promise<void>((resolve) => {
      if (latency < Infinity) this.clock.schedule(resolve, latency);
    }).then(attempt);
  }
}
