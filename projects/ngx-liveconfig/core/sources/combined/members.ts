import { SyncState } from '../../io/config-cache';
import type { ConfigHost } from '../../client/config-host';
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
    readonly hosts: ReadonlyMap<string, ConfigHost>,
    private readonly routeOf: RouteOf,
    /** A hash of the routes. Under others, a source's stored values may lack names that it has. */
    private readonly routes: number,
  ) {}

  /** Whether a member has anything that the merged snapshot lacks. */
  get hasNews(): boolean {
    return [...this.hosts].some(([name, { sync }]) => sync.state() !== this.#merged.get(name));
  }

  /** To be called when the merged snapshot has been dropped or replaced. */
  forget(): void {
    this.#merged.clear();
  }

  merge(): SourceSnapshot {
    const parts = new Map<string, ConfigSnapshot>();
    for (const [name, { sync, store }] of this.hosts) {
      this.#merged.set(name, sync.state());
      if (sync.state()) parts.set(name, store.layers().fetched);
    }
    const marker = JSON.stringify([this.routes, Object.fromEntries(this.#merged)]);
    return { ...merge(parts, this.routeOf), marker };
  }

  /**
   * Hands out a snapshot from storage, another tab or a server, to members with nothing newer.
   * Without its state, it counts as older than anything.
   */
  seed(merged: ConfigSnapshot, known?: SyncState): void {
    const states = this.#readMarker(known?.marker);
    const at = known?.at ?? merged.receivedAt ?? 0;
    for (const [name, part] of split(merged)) {
      const { sync } = this.hosts.get(name) ?? {};
      // A context of 0 matches none, so a source without a marker is asked at the next fetch.
      const state = own(states, name) ?? { at, context: 0 };
      const held = sync?.state();
      if (!sync || (held && (!known || state.at < held.at))) continue;
      let snapshot: ConfigSnapshot;
      try {
        snapshot = toSnapshot(part, merged.receivedAt);
      } catch {
        // No source gave a part that is past a limit, so this one is asked anew.
        continue;
      }
      this.#merged.set(name, state);
      sync.receive(snapshot, state);
    }
  }

  status(): Readonly<Record<string, SourceStatus>> {
    return Object.fromEntries(
      [...this.hosts].map(([name, member]) => {
        const { fetch, lastSuccessAt, lastError } = member.status();
        return [name, { fetch, lastSuccessAt, lastError }];
      }),
    );
  }

  follow(parent: ConfigHost): void {
    for (const { sync, options } of this.hosts.values()) {
      const context = contextFor(options.source, parent);
      if (!isEqual(sync.context(), context)) void sync.setContext(context, () => undefined);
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
