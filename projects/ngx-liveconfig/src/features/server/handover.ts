import { makeStateKey, StateKey, TransferState } from '@angular/core';
import { ConfigSnapshot, ConfigStatus } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';

const FORMAT = 1;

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
  readonly sequence?: number;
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
  readonly environment?: string;
  /** See {@link sourceHash}. */
  readonly source?: number;
  /** The times of the ramps' steps that the render met, and whether each was in force. */
  readonly steps?: readonly (readonly [at: number, hasCome: boolean])[];
}

/** Leaves out the host, which a server often calls by another name than browsers do. */
export function sourceHash({ state }: ɵEngine): number | undefined {
  const { source } = state().owner;
  return source ? ɵjson.hashJson(source.replace(/\/\/[^/]*/g, '')) : undefined;
}

/** `answeredAt` is the time of the backend's answer, if that came from a cache. */
export function writeHandover(engine: ɵEngine, answeredAt?: number): Handover {
  const { active, earlier, sync, owner, context, requests } = engine.state();
  const steps = [...engine.steps.keys()].map((at) => [at, engine.isInForce(at)] as const);
  return {
    format: FORMAT,
    fetch: requests.fetch,
    environment: context.environment,
    source: sourceHash(engine),
    steps: steps.length ? steps : undefined,
    rendered: sync && {
      snapshot: active,
      earlier,
      at: answeredAt ?? sync.at,
      context: sync.context,
      sequence: sync.sequence,
      owner: owner.user,
      user: owner.user && context.id,
    },
  };
}

function isStep(step: unknown): boolean {
  return Array.isArray(step) && Number.isFinite(step[0]) && typeof step[1] === 'boolean';
}

/** A page from a cache may be of another build. What cannot be read counts as no handover. */
function readHandover(given: Handover | null): Handover | undefined {
  if (given?.format !== FORMAT) return undefined;
  if (!['none', 'pending', 'success', 'failed'].includes(given.fetch)) return undefined;
  const { rendered, steps = [] } = given;
  if (!Array.isArray(steps) || !steps.every(isStep)) return undefined;
  if (rendered === undefined) return given;
  try {
    const snapshot = ɵjson.toSnapshot(rendered.snapshot, rendered.snapshot.receivedAt);
    const earlier = ɵjson.toEarlier(rendered.earlier);
    const isWhole = [rendered.at, rendered.context, rendered.sequence ?? 0].every(Number.isFinite);
    return isWhole ? { ...given, rendered: { ...rendered, snapshot, earlier } } : undefined;
  } catch {
    return undefined;
  }
}

/** The keys of the page's handovers, one for each client, and after them the first free one. */
function keysIn(state: TransferState): StateKey<Handover | null>[] {
  const keys = [makeStateKey<Handover | null>('ngx-liveconfig')];
  while (state.hasKey(keys.at(-1)!)) keys.push(makeStateKey(`ngx-liveconfig ${keys.length}`));
  return keys;
}

export function sendHandover(state: TransferState, write: () => Handover): void {
  const key = keysIn(state).at(-1)!;
  state.set(key, null);
  state.onSerialize(key, write);
}

/** A page's only handover is also for a client whose server reads another address. */
export function claimHandover(state: TransferState, engine: ɵEngine): Handover | undefined {
  const keys = keysIn(state);
  const key = keys.find((one) => {
    const given = state.get(one, null);
    return given && (keys.length === 2 || given.source === sourceHash(engine));
  });
  if (!key) return undefined;
  const handover = readHandover(state.get(key, null));
  state.set(key, null);
  return handover;
}
