import { inject, Injectable, TransferState } from '@angular/core';
import { ConfigContext, FetchResult, ɵConfigHost, ɵisEqual, ɵwrap } from 'ngx-liveconfig/core';
import { adoptRendered } from './adopt-rendered';
import { HANDOVER_KEY, readHandover } from './handover';
import { showRendered, StandIn } from './stand-in';

/** The browser's side: keeps the server's values until the page is hydrated, and then starts up. */
@Injectable()
export class Hydration {
  readonly #handover = readHandover(inject(TransferState).get(HANDOVER_KEY, null));
  /** Ends the wait. Undefined if the page did not come from the server, or the wait is over. */
  end?: () => void;

  attach(host: ɵConfigHost, timeout: number): void {
    if (!this.#handover) return;
    const { rendered, fetch } = this.#handover;
    const { sync, featureStatus } = host;
    const inner = { ...sync };
    // Start-up code may await these calls, so none of them can wait for hydration in turn.
    const postponed: FetchResult = { outcome: 'throttled' };
    let standIn: StandIn | undefined;
    let context: ConfigContext | undefined;
    let received: (() => void) | undefined;
    let isForced = false;

    ɵwrap(sync, {
      load: () => void (standIn = rendered && showRendered(host, rendered)),
      start: () => Promise.resolve(),
      context: () => context ?? inner.context(),
      fetch: (force) => {
        if (!this.end) return inner.fetch(force);
        isForced ||= !!force;
        return Promise.resolve(postponed);
      },
      receive: (snapshot, state) => {
        if (!this.end) return inner.receive(snapshot, state);
        const owner = inner.owner();
        received = () => {
          const isNewer = state.at > (inner.state()?.at ?? -Infinity);
          if (isNewer && owner === inner.owner()) inner.receive(snapshot, state);
        };
        return postponed;
      },
      setContext: (next, onCleared) => {
        // Another user must not see the rendered values, even at the price of a repaint.
        if (standIn?.suits(next.id) === false && this.end) {
          context = undefined;
          const result = inner.setContext(next, onCleared);
          this.end();
          return result;
        }
        if (!this.end) return inner.setContext(next, onCleared);
        context = next;
        host.publish();
        return Promise.resolve(postponed);
      },
    });
    Object.assign(featureStatus, { loading: false, fetch });

    const timer = host.after(timeout, () => this.end?.());
    this.end = () => {
      this.end = undefined;
      if (host.lifetime.closed) return;
      timer.unsubscribe();
      delete featureStatus.loading;
      delete featureStatus.fetch;
      const next = context;
      context = undefined;
      if (next && !ɵisEqual(next, inner.context())) void inner.setContext(next, () => undefined);

      if (rendered && rendered.owner === inner.owner()) {
        standIn?.keep();
        adoptRendered(host, rendered);
      } else if (!standIn?.suits(inner.context().id)) {
        standIn?.drop();
      }
      inner.load();
      // Values that were adopted before the cache was open have not been stored yet.
      if (inner.state()) inner.save();
      received?.();
      void inner.start();
      if (isForced) void inner.fetch(true);
      host.publish();
    };
  }
}
