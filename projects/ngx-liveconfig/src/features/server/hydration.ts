import { inject, Injectable, TransferState } from '@angular/core';
import { ɵEngine, ɵio, ɵjson } from 'ngx-liveconfig/internal';
import { claimHandover, Handover, Rendered, sourceHash } from './handover';

type Answer = Parameters<ɵEngine['receive']>[0];

/** The browser's side: keeps the server's values until the page is hydrated, and then starts up. */
@Injectable()
export class Hydration {
  readonly #engine = inject(ɵEngine);
  readonly #handover = claimHandover(inject(TransferState), this.#engine);
  /** Rendered values that are shown until the client has its own. Nothing stores them. */
  #lent = this.#handover?.rendered;
  /** The sync state of the rendered values, once they are the client's own. */
  #adopted?: Answer['sync'];
  #postponed?: Answer;
  #wasNamed = false;
  /** Whether the app has turned from one source to another. */
  #hasMoved = false;
  /** Ends the wait. Undefined if the page did not come from the server, or the wait is over. */
  end?: () => void;

  attach(timeout: number): void {
    const [engine, handover] = [this.#engine, this.#handover];
    if (!handover || !this.#suits(handover)) return;
    const resume = engine.suspend();
    // No step comes while the client is suspended, so ramps stand where the server's clock had them.
    for (const [at, hasCome] of handover.steps ?? []) engine.steps.set(at, hasCome);
    const timer = engine.after(timeout, () => this.end?.());
    this.end = () => {
      this.end = undefined;
      timer.unsubscribe();
      if (engine.lifetime.closed) return;
      resume();
      const answer = this.#postponed;
      if (answer && answer.sync.at > (engine.state().sync?.at ?? -Infinity)) engine.receive(answer);
    };
    engine.use({
      candidates: (name, below) => {
        if (!this.#lent) return below;
        const { snapshot, earlier } = this.#lent;
        const standIns = [...engine.hooks]
          .map((hook) => hook.standIns?.(name, snapshot))
          .find(Boolean);
        const raws = standIns ?? [
          ɵjson.valueAt(snapshot.values, name),
          ...(ɵjson.own(earlier, name) ?? []),
        ];
        const above = below.filter(([source]) => source === 'override');
        const defaults = below.filter(([source]) => source === 'default');
        return [...above, ...raws.map((raw) => ['remote', raw] as const), ...defaults];
      },
      names: () => this.#lent?.snapshot.values ?? {},
      inspect: (answer) => {
        if (!this.end || answer.earlier) return answer;
        this.#postponed = answer;
        return undefined;
      },
      status: () => ({
        ...(this.#lent && { origin: 'remote', loading: false }),
        ...(this.end && { fetch: handover.fetch, loading: false }),
      }),
    });
    let last = engine.state();
    engine.changes$.subscribe(() => {
      const { owner, context, cached } = last;
      last = engine.state();
      this.#hasMoved ||= owner.source !== last.owner.source && !ɵio.fillsIn(context, last.context);
      if (owner !== last.owner) this.#postponed = undefined;
      this.#review(handover);
      if (cached !== last.cached) this.#preferNewerCache();
    });
    this.#review(handover);
  }

  /** An app without an id or an environment may be about to name the one that was rendered. */
  #suits({ rendered, environment, source }: Handover): boolean {
    const { id, environment: own = environment } = this.#engine.state().context;
    const user = rendered?.user;
    this.#wasNamed ||= id === user;
    const isForUser = !user || id === user || (!id && !this.#wasNamed);
    const isForSource = !this.#hasMoved || source === sourceHash(this.#engine);
    return isForUser && isForSource && own === (environment ?? own);
  }

  #review(handover: Handover): void {
    const engine = this.#engine;
    const lent = this.#lent;
    const { sync, owner, context, fetched, cached } = engine.state();
    const suits = this.#suits(handover);
    const source = sourceHash(engine);
    const isOwn =
      lent?.owner === owner.user &&
      (handover.source ?? source) === (source ?? handover.source) &&
      (handover.environment ?? context.environment) === context.environment;
    if (lent && (sync || !suits || isOwn)) {
      this.#lent = undefined;
      // Under a policy that waits, the page would otherwise fall back to defaults.
      if (sync !== cached?.sync && sync) engine.moveTo(fetched);
      else if (!sync && suits) this.#adopt(lent);
      engine.refresh();
    }
    // Another owner must not see the rendered values, even at the price of a repaint.
    if (!suits) this.end?.();
  }

  #adopt({ snapshot, earlier, at, context, sequence, owner }: Rendered): void {
    const { receive, state } = this.#engine;
    // The time is not clamped to the device's: each launch would then renew an old page's interval.
    this.#adopted = { at, sequence, context: owner ? context : ɵjson.hashJson(state().context) };
    receive({ snapshot, earlier, sync: this.#adopted });
  }

  #preferNewerCache(): void {
    const { client, state, receive, options, now } = this.#engine;
    const { cached, sync, owner } = state();
    // Slow storage may answer after a fetch or a change of user.
    if (!cached || !sync || sync !== this.#adopted || cached.user !== owner.user) return;
    if (!ɵio.isLater(cached.sync.at, sync.at, now())) return;
    receive({ snapshot: cached.fetched, sync: (this.#adopted = cached.sync) });
    // As at any launch, only the manual policy leaves stored values waiting.
    const isWaiting = ɵjson.changedNames(cached.active.values, cached.fetched.values).length > 0;
    if (options.activation !== 'manual' || !isWaiting) client.activate();
  }
}
