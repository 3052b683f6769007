import { ConfigSnapshot, SourceSnapshot } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';
import { Subscription } from 'rxjs';
import { RequestOrder } from './request-order';
import { AnswerMessage, TabChannel, Ticket } from './tab-channel';

// Spreads the tabs that are in doubt, so that the request of the first serves them all.
const MAX_RECHECK_DELAY = 1000;

/** Shares the answers that this tab fetches, and takes those of other tabs unless they are older. */
export class AnswerExchange {
  readonly #engine: ɵEngine;
  readonly #post: TabChannel['post'];
  #order = new RequestOrder();
  #requests = 0;
  /** This tab's request in flight. */
  #ticket?: Ticket;
  /** The request whose answer is to be shared, once the client has finished taking it. */
  #answered?: Ticket;
  #latest?: AnswerMessage;
  #recheck?: Subscription;
  /** A failure of this tab that another tab's success has made moot. */
  #mootError?: Error;

  constructor(engine: ɵEngine, post: TabChannel['post']) {
    this.#engine = engine;
    this.#post = post;
    engine.use({
      status: ({ fetch, lastError }) =>
        lastError && lastError === this.#mootError
          ? { fetch: fetch === 'pending' ? fetch : 'success', lastError: undefined }
          : undefined,
      inspect: (answer) => {
        const ticket = this.#ticket;
        if (!ticket || answer.from !== 'request') return answer;
        this.#ticket = undefined;
        this.#answered = this.#admit(ticket, answer.snapshot) ? ticket : undefined;
        const { fetched, sync } = engine.state();
        const isOvertaken = sync && !this.#answered && !this.#isHeld(answer.snapshot);
        return isOvertaken ? { ...answer, snapshot: fetched, sync } : answer;
      },
    });
  }

  /** To be called after each change of the client. */
  review(): void {
    const { requests, fetched: snapshot, sync } = this.#engine.state();
    const answered = this.#answered;
    this.#answered = undefined;
    if (answered && sync) {
      const { at, marker, sequence } = sync;
      this.#post((this.#latest = { type: 'answer', ...answered, snapshot, marker, sequence, at }));
    }
    if (this.#requests !== (this.#requests = requests.requests)) this.#begin();
  }

  /** Forgets the last group. */
  reset(): void {
    this.#order = new RequestOrder();
    this.#ticket = this.#answered = this.#latest = undefined;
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
      snapshot = ɵjson.toSnapshot(answer.snapshot as SourceSnapshot, this.#engine.now());
      ɵjson.assertPayloadSize(JSON.stringify(snapshot.values).length);
    } catch {
      // This build did not send it, and the tab's own requests still work.
      return;
    }
    if (!this.#admit(answer, snapshot)) return;
    this.#latest = { ...answer, snapshot };
    const { now, state, receive } = this.#engine;
    const { at, marker, sequence } = answer;
    this.#mootError = state().requests.lastError;
    // The hash depends on the order of properties, so the sender's would not do.
    const context = ɵjson.hashJson(state().context);
    receive({
      snapshot,
      sync: { at: Math.min(at, now()), marker, sequence, context },
    });
  }

  /** Only the backend can say whether an answer that differs from this tab's is right for it. */
  doubt({ snapshot }: Pick<AnswerMessage, 'snapshot'>): boolean {
    if (this.#isHeld(Object(snapshot) as ConfigSnapshot)) return false;
    const { after, random, client } = this.#engine;
    this.#recheck?.unsubscribe();
    this.#recheck = after(random() * MAX_RECHECK_DELAY, () => void client.fetch({ force: true }));
    return true;
  }

  #begin(): void {
    this.#ticket = this.#order.begin(this.#engine.now());
    this.#recheck?.unsubscribe();
    this.#post({ type: 'asking', ...this.#ticket });
  }

  #admit(ticket: Ticket, snapshot: ConfigSnapshot): boolean {
    const verdict = this.#order.judge(ticket);
    if (verdict === 'older' || (verdict === 'unclear' && this.doubt({ snapshot }))) return false;
    this.#order.hold(ticket);
    return true;
  }

  #isHeld({ values, version }: ConfigSnapshot): boolean {
    const { fetched } = this.#engine.state();
    return fetched.version === version && ɵjson.isEqual(fetched.values, values);
  }
}
