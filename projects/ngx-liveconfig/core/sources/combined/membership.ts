import { Engine, EngineSetup } from '../../client/engine';
import { ConfigSnapshot } from '../../model/config-snapshot';

type Part = Pick<ConfigSnapshot, 'values' | 'meta'>;

/** A source's place in the app's client, which is another one if the source is in a combination. */
export interface Membership {
  /** The client that the app sees, which has the keys, the pin and the connection. */
  readonly app: Engine;
  /** Its place in each combination around it, from the outermost in. */
  readonly places: readonly NonNullable<EngineSetup['member']>[];
  /** 0 if the source comes first for a name, more if another does, and -1 if it is not asked. */
  readonly rankOf: (name: string) => number;
  /** Its part of one of the app's snapshots. */
  readonly partOf: (snapshot: Part) => Part | undefined;
}

export function membershipOf(engine: Engine): Membership {
  const { parent, member } = engine.setup;
  if (!parent || !member) return { app: engine, places: [], rankOf: () => 0, partOf: (all) => all };
  const outer = membershipOf(parent);
  return {
    app: outer.app,
    places: [...outer.places, member],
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
