import { StateKey } from '@angular/core';
import {
  ConfigSnapshot,
  ConfigStatus,
  ɵConfigHost,
  ɵtoEarlier,
  ɵtoSnapshot,
} from 'ngx-liveconfig/core';

const FORMAT = 1;

export const HANDOVER_KEY = 'ngx-liveconfig' as StateKey<Handover>;

/** The values that a page was rendered with. */
export interface Rendered {
  readonly snapshot: ConfigSnapshot;
  /** What keys with an invalid value fell back to. */
  readonly earlier: Readonly<Record<string, readonly unknown[]>>;
  /** When the backend sent or confirmed them, by the server's clock. */
  readonly at: number;
  /** The hash of the server's context. */
  readonly context: number;
  /** Whose they are, if the source answers per context. */
  readonly owner?: string;
  /** The owner's id, unless the server did not know who was asking. */
  readonly user?: string;
}

/**
 * What the server tells the browser. The marker is left out on purpose: a source that keeps state
 * has none in the browser yet, and could not make use of the answer "unchanged".
 */
export interface Handover {
  readonly format: number;
  readonly fetch: ConfigStatus['fetch'];
  /** Missing if the page shows defaults. */
  readonly rendered?: Rendered;
}

/** `answeredAt` is the time of the backend's answer, if that came from a cache. */
export function writeHandover({ store, sync }: ɵConfigHost, answeredAt?: number): Handover {
  const state = sync.state();
  const owner = sync.owner();
  const { active, earlier } = store.layers();
  return {
    format: FORMAT,
    fetch: sync.status().fetch,
    rendered: state && {
      snapshot: active,
      earlier,
      at: answeredAt ?? state.at,
      context: state.context,
      owner,
      user: owner && sync.context().id,
    },
  };
}

/** A page from a cache may be of another build. What cannot be read counts as no handover. */
export function readHandover(given: Handover | null): Handover | undefined {
  if (given?.format !== FORMAT) return undefined;
  if (!['none', 'pending', 'success', 'failed'].includes(given.fetch)) return undefined;
  const { rendered } = given;
  if (rendered === undefined) return given;
  try {
    const snapshot = ɵtoSnapshot(rendered.snapshot, rendered.snapshot.receivedAt);
    const earlier = ɵtoEarlier(rendered.earlier);
    const isWhole = [rendered.at, rendered.context].every(Number.isFinite);
    return isWhole ? { ...given, rendered: { ...rendered, snapshot, earlier } } : undefined;
  } catch {
    return undefined;
  }
}
