import { ɵConfigHost, ɵwrap } from 'ngx-liveconfig/core';
import { Rendered } from './handover';

/** Rendered values that are shown but not owned: nothing stores them. */
export interface StandIn {
  /** Whether they may stay in view when the context has this id. */
  readonly suits: (id: string | undefined) => boolean;
  /** Leaves them in place as the client's own. */
  readonly keep: () => void;
  readonly drop: () => void;
}

/** Makes the rendered values the active ones, until they are kept or the client has its own. */
export function showRendered({ store, sync }: ɵConfigHost, rendered: Rendered): StandIn {
  const { snapshot, earlier, owner, user } = rendered;
  const { layers, receive, restore, clear } = store;
  const empty = layers();
  let isShown = true;
  let isClaimed = false;

  // A pin, say, has to wait: the page has been rendered without it.
  const holds = [...store.holds];
  store.holds.clear();
  restore({ fetched: snapshot, active: snapshot, earlier });
  receive(snapshot);
  store.activate();
  for (const hold of holds) store.holds.add(hold);

  function suits(id: string | undefined): boolean {
    isClaimed ||= id === user;
    // An app without an id may be about to name the user, once its sign-in has been restored.
    return !user || id === user || (!id && !isClaimed);
  }

  function drop(): void {
    if (isShown) clear();
    isShown = false;
  }

  ɵwrap(store, {
    // Features store what they find here under the present user's name.
    layers: () => (isShown && sync.owner() !== owner ? empty : layers()),
    receive(fetched) {
      if (!isShown) return receive(fetched);
      drop();
      const { events, names } = receive(fetched);
      // Under a policy that waits, the page would otherwise fall back to defaults.
      const rest = store.moveTo(layers().fetched);
      return { names: [...names, ...rest.names], events: [...events, ...rest.events] };
    },
    restore(stored) {
      drop();
      restore(stored);
    },
    clear() {
      if (!isShown) clear();
      else if (!suits(sync.context().id)) drop();
    },
  });
  suits(sync.context().id);
  return { suits, drop, keep: () => (isShown = false) };
}
