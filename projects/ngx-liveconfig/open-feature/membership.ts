import { ɵEngine } from 'ngx-liveconfig/internal';
import { Flags } from './flag-snapshot';

/** A source's place in the app's client, which is another one if the source is in a combination. */
export interface Membership {
  readonly app: ɵEngine;
  /** 0 if the source comes first for a name, more if another does, and -1 if it is not asked. */
  readonly rankOf: (name: string) => number;
  /** Its part of one of the app's snapshots. */
  readonly partOf: (snapshot: Flags) => Flags | undefined;
}

export function membershipOf(engine: ɵEngine): Membership {
  const { parent, member } = engine.setup;
  if (!parent || !member) return { app: engine, rankOf: () => 0, partOf: (snapshot) => snapshot };
  const outer = membershipOf(parent);
  return {
    app: outer.app,
    rankOf(name) {
      const ranks = [outer.rankOf(name), member.routeOf(name).indexOf(member.name)];
      return ranks.includes(-1) ? -1 : Math.max(...ranks);
    },
    partOf(snapshot) {
      const part = outer.partOf(snapshot);
      return part && member.partOf(part);
    },
  };
}
