import { Engine } from '../../client/engine';
import { SyncState } from '../../state/config-state';
import { heldOff } from '../../state/transitions';
import { ConfigSnapshot, toSnapshot } from '../../model/config-snapshot';
import { SourceStatus } from '../../model/config-status';
import { isEqual, own } from '../../model/json-value';
import { SourceSnapshot } from '../../model/config-source';
import { merge, split } from './merge';
import { contextFor } from './open-member';
import { RouteOf } from './routes';

type States = Readonly<Record<string, SyncState | undefined>>;

/** The clients of a combination's sources, and the way between their snapshots and the merged one. */
export class Members {
  /** Each member's state when its values were last in the merged snapshot. */
  readonly #merged = new Map<string, SyncState | undefined>();

  constructor(
    readonly engines: ReadonlyMap<string, Engine>,
    readonly routeOf: RouteOf,
    /** A hash of the routes. Under others, a source's stored values may lack names that it has. */
    private readonly routes: number,
  ) {}

  /** Whether a member has anything that the merged snapshot lacks. */
  get hasNews(): boolean {
    return [...this.engines].some(([name, { state }]) => state().sync !== this.#merged.get(name));
  }

  /** To be called when the merged snapshot has been dropped or replaced. */
  forget(): void {
    this.#merged.clear();
  }

  merge(): SourceSnapshot {
    const parts = new Map<string, ConfigSnapshot>();
    for (const [name, { state }] of this.engines) {
      const { sync, fetched } = state();
      this.#merged.set(name, sync);
      if (sync) parts.set(name, fetched);
    }
    const marker = JSON.stringify([this.routes, Object.fromEntries(this.#merged)]);
    return { ...merge(parts, this.routeOf), marker };
  }

  /**
   * Hands out a snapshot from storage, another tab or a server, to members with nothing newer.
   * One that `isLate` counts as older than any answer, unless its sequence proves otherwise.
   */
  seed(merged: ConfigSnapshot, known: SyncState, isLate?: boolean): void {
    const states = this.#readMarker(known.marker);
    for (const [name, part] of split(merged)) {
      const member = this.engines.get(name);
      // A context of 0 matches none, so a source without a marker is asked at the next fetch.
      const state = own(states, name) ?? { at: known.at, context: 0 };
      const { sync: held, fetched } = member?.state() ?? {};
      const isOlder = held && (isLate || state.at < held.at);
      if (!member || (isOlder && !heldOff(state, held))) continue;
      let snapshot: ConfigSnapshot;
      try {
        snapshot = toSnapshot(part, merged.receivedAt);
      } catch {
        // No source gave a part that is past a limit, so this one is asked anew.
        continue;
      }
      member.receive({ snapshot, sync: state });
      // The member's own answer comes again, to be held off as if it had come second.
      if (isOlder) member.receive({ snapshot: fetched!, sync: held });
      if (member.state().sync === state) this.#merged.set(name, state);
    }
  }

  status(): Readonly<Record<string, SourceStatus>> {
    return Object.fromEntries(
      [...this.engines].map(([name, member]) => {
        const { fetch, lastSuccessAt, lastError } = member.status();
        return [name, { fetch, lastSuccessAt, lastError }];
      }),
    );
  }

  follow(parent: Engine): void {
    for (const { client, state, source } of this.engines.values()) {
      const context = contextFor(source, parent);
      if (!isEqual(state().context, context)) void client.setContext(context);
    }
  }

  #readMarker(marker = ''): States {
    try {
      const [routes, states] = JSON.parse(marker) as [number, States];
      const isWhole = Object.values(states).every((state) => Number.isFinite(state?.at));
      return routes === this.routes && isWhole ? states : {};
    } catch {
      // Another source wrote it, before the app combined several.
      return {};
    }
  }
}
