import { ExperimentState } from 'ngx-liveconfig';
import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson, ɵparentsOf } from 'ngx-liveconfig/internal';
import type { TemplateParameter } from 'ngx-liveconfig/targeting';
import type { Provenance } from '../recording/provenance';
import { CATEGORIES_NAME, readCategories } from './categories';
import { KeyRow, Winner } from './key-row';
import { partialShare } from './rollout';

const UNGROUPED = 'Ungrouped';
const UNDECLARED = 'Not declared by a key';

/** What the features know. */
export interface RowSources {
  readonly provenance: readonly Provenance[];
  readonly overrides: ConfigValues;
  readonly experiments: readonly ExperimentState[];
}

interface Template {
  readonly provenance: Provenance;
  readonly parameters: ReadonlyMap<string, TemplateParameter>;
  readonly expressions: ReadonlyMap<string, string>;
}

/** The latest template's parameters, over those of the active one. */
function indexTemplate(provenance: Provenance, { state }: ɵEngine): Template {
  const known = [provenance.of(state().active), provenance.latest()].flatMap(
    (evaluation) => evaluation?.compiled ?? [],
  );
  return {
    provenance,
    parameters: new Map(known.flatMap(({ parameters }) => parameters).map((p) => [p.name, p])),
    expressions: new Map(
      known.flatMap(({ conditions }) => conditions).map((c) => [c.name, c.expression]),
    ),
  };
}

/** The source of each name in a combination's snapshot. `details` tells it only for a key. */
function sourcesIn(meta: ConfigValues | undefined): ReadonlyMap<unknown, string> {
  const shares = Object.entries(meta?.['sources'] ?? {}) as [string, { names?: unknown }?][];
  return new Map(
    shares.flatMap(([source, share]) =>
      [share?.names ?? []].flat().map((name) => [name, source] as const),
    ),
  );
}

function sortRows(rows: KeyRow[]): KeyRow[] {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const rank = ({ group }: KeyRow): number => [UNGROUPED, UNDECLARED].indexOf(group);
  return rows.sort(
    (a, b) => rank(a) - rank(b) || compare(a.group, b.group) || compare(a.name, b.name),
  );
}

/** Every name that a key, a layer or a template has, by group and name. It is no exposure. */
export function readRows(engine: ɵEngine, given: RowSources): readonly KeyRow[] {
  const { reader } = engine;
  const { fetched, active } = engine.state();
  const defaults = engine.defaults().values;
  const pending = new Set(engine.pendingNames());
  const templates = given.provenance.map((provenance) => indexTemplate(provenance, engine));
  const sources = { active: sourcesIn(active.meta), fetched: sourcesIn(fetched.meta) };
  const sourceOf = (name: string, layer: keyof typeof sources): string | undefined =>
    sources[layer].get(name) ?? sources[layer].get(name.split('.')[0]);
  const experiments = new Map(
    given.experiments.flatMap((state) => state.names.map((name) => [name, state] as const)),
  );
  const candidatesOf = (name: string): (readonly [string, unknown])[] =>
    engine.candidates(name).filter(([, raw]) => raw !== undefined);
  const categories = readCategories(candidatesOf(CATEGORIES_NAME)[0]?.[1]);

  function templateOf(name: string, source: string | undefined): Template | undefined {
    return templates.find(({ provenance: { sourceName }, parameters }) =>
      sourceName === undefined || source === undefined
        ? sourceName === undefined || parameters.has(name)
        : sourceName === source,
    );
  }

  function readRow(name: string): KeyRow {
    const key = reader.keys.get(name);
    const resolution = key && reader.resolve(key);
    const candidates = candidatesOf(name);
    const [source, raw] = resolution
      ? [resolution.details.source, resolution.raw]
      : (candidates[0] ?? ['default', undefined]);
    const layers = {
      default: ɵjson.valueAt(defaults, name),
      fetched: ɵjson.valueAt(fetched.values, name),
      active: ɵjson.valueAt(active.values, name),
      override: ɵjson.valueAt(given.overrides, name),
    };
    const winning = candidates.find(([from]) => from === source);
    const experiment = experiments.get(name);
    // An immediate key has its fetched value, whichever snapshot is active.
    const inForce = reader.immediateNames.has(name) ? 'fetched' : 'active';
    const firstSource = sourceOf(name, inForce);
    // Only the client's own `details` has what a combination adds to them.
    const sourceName = (key && engine.client.details(key).sourceName) ?? firstSource;
    let winner = source as Winner;
    if (source === 'remote') {
      const isReassigned = experiment?.variant !== experiment?.assigned;
      const isRefused = resolution?.details.issue && !ɵjson.isEqual(raw, layers.active);
      const isFromNextSource = sourceName !== (firstSource ?? sourceName);
      winner = isReassigned ? 'variant' : isRefused && !isFromNextSource ? 'earlier' : 'active';
    }

    const template = templateOf(name, sourceName);
    const madeBy = {
      active: template?.provenance.of(engine.state()[inForce]),
      fetched: templateOf(name, sourceOf(name, 'fetched'))?.provenance.of(fetched),
    };
    const parameter = template?.parameters.get(name);
    const listing = categories.listings.get(name);
    return {
      name,
      key,
      group: listing?.category ?? key?.group ?? parameter?.group ?? (key ? UNGROUPED : UNDECLARED),
      title: listing?.title,
      description: listing?.description ?? key?.description ?? parameter?.description,
      choices: listing?.choices ?? [],
      value: resolution ? resolution.details.value : raw,
      raw,
      layers,
      winner,
      share:
        winner === 'earlier'
          ? undefined
          : partialShare(key, winning?.[1], (at) => engine.isInForce(at, name)),
      sourceName,
      issue:
        resolution?.details.issue?.message ??
        (name === CATEGORIES_NAME ? categories.issue : undefined),
      isWaiting: pending.has(name) || !ɵjson.isEqual(layers.fetched, layers.active),
      experiment,
      parameter,
      conditions: (parameter?.values ?? []).flatMap(({ condition }) =>
        condition === undefined ? [] : [condition, template?.expressions.get(condition) ?? ''],
      ),
      madeBy,
      isUnexplained: !!template && !madeBy.active && layers.active !== undefined,
    };
  }

  const parents = new Set([...reader.keys.keys()].flatMap(ɵparentsOf));
  /** An object that keys reach into is listed by its parts. */
  const namesIn = (values: ConfigValues, prefix = ''): string[] =>
    Object.entries(values).flatMap(([part, value]) =>
      parents.has(prefix + part) && ɵjson.isRecord(value)
        ? namesIn(value, `${prefix}${part}.`)
        : prefix + part,
    );
  const names = new Set([
    ...reader.keys.keys(),
    ...[defaults, active.values, fetched.values, given.overrides].flatMap((one) => namesIn(one)),
    ...templates.flatMap(({ parameters }) => [...parameters.keys()]),
    ...categories.listings.keys(),
  ]);
  return sortRows([...names].map(readRow));
}
