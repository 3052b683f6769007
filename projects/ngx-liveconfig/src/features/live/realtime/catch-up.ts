import { ConnectionState } from 'ngx-liveconfig/core';
import { ɵEngine, ɵversionsIn } from 'ngx-liveconfig/internal';
import { Subscription } from 'rxjs';

// A stream that opens later has left too wide a gap to go unchecked for a minute.
const LAUNCH = 10_000;
// The update gate does not poll beside an open stream, and must see a policy in about a minute.
const LATE_CHECK = 70_000;

/** `httpSource` puts a hash of the URL before an ETag, and a proxy that compresses makes it weak. */
function bare(version = ''): string {
  return version.replace(/^(-?\d+ )?(W\/)?/, '').replace(/^"(.*)"$/, '$1');
}

/**
 * Turns a channel's events into pings. Whatever changed before a stream opened was announced to
 * nobody, so an opening counts as one. At launch that gap is only a moment since the first fetch,
 * and so its ping comes a minute later, unless the channel has sent one by then or has named a
 * version that the fetch did not bring.
 */
export class CatchUp {
  readonly #launch: Subscription;
  #lateCheck = Subscription.EMPTY;
  #hasOpened = false;

  constructor(
    private readonly engine: ɵEngine,
    private readonly ping: () => void,
  ) {
    this.#launch = engine.after(LAUNCH, () => undefined);
  }

  /** From now on, an opening catches up at once. */
  endLaunch(): void {
    this.#launch.unsubscribe();
  }

  /** A connection that is lost or given up leaves a gap that no fetch has covered. */
  follow(state: ConnectionState): void {
    const hasStopped = this.#hasOpened && (state === 'standby' || state === 'closed');
    if (hasStopped || state === 'reconnecting' || state === 'offline') this.endLaunch();
  }

  hear(event: 'open' | 'stale'): void {
    if (event === 'stale' || this.#launch.closed) {
      this.#lateCheck.unsubscribe();
      return this.ping();
    }
    this.#hasOpened = true;
    // A launch may open several streams, or one more for a user whose sign-in is restored.
    if (!this.#lateCheck.closed) return;
    const check = (this.#lateCheck = this.engine.after(LATE_CHECK, this.ping));
    void this.engine.client.ready.then(() => {
      if (!check.closed && !this.#hasAskedEverySource()) this.hear('stale');
    });
  }

  /** Takes the version that the server had as the stream opened. Any later one comes with a ping. */
  async compare(version: string): Promise<void> {
    const { client, state } = this.engine;
    const check = this.#lateCheck;
    await client.ready;
    if (!check.closed && state().requests.fetch === 'pending') await client.fetch();
    const held = ɵversionsIn(this.engine).map(bare).filter(Boolean);
    // Another origin may hide its ETag, and then there is nothing to compare with.
    if (!check.closed && held.length && !held.includes(bare(version))) this.hear('stale');
  }

  /** A cache inside its interval spares a source the launch's request, and may be hours old. */
  #hasAskedEverySource(): boolean {
    const members = Object.values(this.engine.status().sources ?? {});
    return (
      this.engine.state().requests.requests > 0 && members.every(({ fetch }) => fetch !== 'none')
    );
  }
}
