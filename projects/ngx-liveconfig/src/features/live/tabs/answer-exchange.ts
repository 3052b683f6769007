import {
  ConfigError,
  ConfigSnapshot,
  SourceSnapshot,
  ɵassertPayloadSize,
  ɵConfigHost,
  ɵhashJson,
  ɵisEqual,
  ɵtoSnapshot,
  ɵwrap,
} from 'ngx-liveconfig/core';
import { Subscription } from 'rxjs';
import { RequestOrder } from './request-order';
import { AnswerMessage, TabChannel, Ticket } from './tab-channel';

// Spreads the tabs that are in doubt, so that the request of the first serves them all.
const MAX_RECHECK_DELAY = 1000;

/** Shares the answers that this tab fetches, and takes those of other tabs unless they are older. */
export class AnswerExchange {
  readonly #host: ɵConfigHost;
  readonly #post: TabChannel['post'];
  readonly #ownStatus: ɵConfigHost['sync']['status'];
  #order = new RequestOrder();
  /** The fetcher's status when last seen. Each request has a new one. */
  #status?: unknown;
  /** This tab's request in flight. */
  #ticket?: Ticket;
  /** What is left to do about an own answer, once the client has finished taking it. */
  #finish?: () => void;
  #latest?: AnswerMessage;
  #recheck?: Subscription;
  /** A failure of this tab that another tab's success has made moot. */
  #mootError?: ConfigError;

  constructor(host: ɵConfigHost, post: TabChannel['post']) {
    this.#host = host;
    this.#post = post;
    const { store, sync } = host;
    const { receive } = store;
    this.#ownStatus = sync.status;
    const status: typeof sync.status = () => {
      const own = this.#ownStatus();
      if (!own.lastError || own.lastError !== this.#mootError) return own;
      return { fetch: own.fetch === 'pending' ? 'pending' : 'success' };
    };
    ɵwrap(store, {
      receive: (snapshot: ConfigSnapshot) => receive(this.#vetOwn(snapshot)),
    });
    ɵwrap(sync, { status });
  }

  /** To be called after each change of the client. */
  review(): void {
    const finish = this.#finish;
    const status = this.#ownStatus();
    const hasBegun = status !== this.#status && status.fetch === 'pending';
    this.#status = status;
    this.#finish = undefined;
    if (hasBegun) this.#begin();
    finish?.();
  }

  /** Forgets the last group. */
  reset(): void {
    this.#order = new RequestOrder();
    this.#ticket = this.#finish = this.#latest = undefined;
    this.#recheck?.unsubscribe();
  }

  /** Asks for what this tab missed while it was frozen, or not yet open. */
  wake(): void {
    this.#order.join();
    this.#post({ type: 'woke' });
  }

  repeatLatest(): void {
    if (this.#latest) this.#post(this.#latest);
  }

  hear(ticket: Ticket): void {
    this.#order.hear(ticket);
    this.#recheck?.unsubscribe();
  }

  take(answer: AnswerMessage): void {
    if (answer.id === this.#latest?.id) return;
    let snapshot: ConfigSnapshot;
    try {
      snapshot = ɵtoSnapshot(answer.snapshot as SourceSnapshot, this.#host.now());
      ɵassertPayloadSize(JSON.stringify(snapshot.values).length);
    } catch {
      // This build did not send it, and the tab's own requests still work.
      return;
    }
    if (!this.#admit(answer, snapshot)) return;
    this.#latest = { ...answer, snapshot };
    this.#mootError = this.#host.sync.status().lastError ?? this.#mootError;
    this.#apply(snapshot, answer);
  }

  #begin(): void {
    this.#ticket = this.#order.begin(this.#host.now());
    this.#recheck?.unsubscribe();
    this.#post({ type: 'asking', ...this.#ticket });
  }

  /** Returns what the store should take in place of an answer that may be this tab's own. */
  #vetOwn(snapshot: ConfigSnapshot): ConfigSnapshot {
    const ticket = this.#ticket;
    if (!ticket || this.#ownStatus().fetch !== 'success') return snapshot;
    this.#ticket = undefined;
    const { store, sync, now } = this.#host;
    if (this.#admit(ticket, snapshot)) {
      this.#finish = () => {
        const { at = now(), marker } = sync.state() ?? {};
        this.#post((this.#latest = { type: 'answer', ...ticket, snapshot, marker, at }));
      };
      return snapshot;
    }
    if (this.#isHeld(snapshot)) return snapshot;
    // The client is about to note the overtaken answer's marker, which has to be put right.
    const { fetched } = store.layers();
    const state = sync.state();
    this.#finish = state && (() => this.#apply(fetched, state));
    return fetched;
  }

  #admit(ticket: Ticket, snapshot: ConfigSnapshot): boolean {
    const verdict = this.#order.judge(ticket);
    if (verdict === 'older') return false;
    if (verdict === 'unclear' && !this.#isHeld(snapshot)) {
      // Only the backend can say which is right.
      const { after, random, sync } = this.#host;
      this.#recheck?.unsubscribe();
      this.#recheck = after(random() * MAX_RECHECK_DELAY, () => void sync.fetch(true));
      return false;
    }
    this.#order.hold(ticket);
    return true;
  }

  #isHeld({ values, version }: ConfigSnapshot): boolean {
    const { fetched } = this.#host.store.layers();
    return fetched.version === version && ɵisEqual(fetched.values, values);
  }

  #apply(snapshot: ConfigSnapshot, { at, marker }: Pick<AnswerMessage, 'at' | 'marker'>): void {
    const { now, sync } = this.#host;
    // The hash depends on the order of properties, so the sender's would not do.
    sync.receive(snapshot, { at: Math.min(at, now()), marker, context: ɵhashJson(sync.context()) });
  }
}
