import { ConfigSnapshot } from '../../model/config-snapshot';
import { ConfigValues, isRecord, own, valueAt } from '../../model/json-value';
import { ExperimentAssignment, SourceSnapshot } from '../../model/config-source';
import { RouteOf } from './routes';

/** One source's part in a merged snapshot, from which its own snapshot can be made again. */
interface Share extends Pick<SourceSnapshot, 'version' | 'meta'> {
  /** The names whose value is this source's. */
  readonly names: readonly string[];
  /** Its values for names that a source before it has won. */
  readonly spare: ConfigValues;
}

/** The merged snapshot holds all that the sources hold, so storage, tabs and servers need no more. */
export function merge(
  parts: ReadonlyMap<string, ConfigSnapshot>,
  routeOf: RouteOf,
): SourceSnapshot {
  /** One source may have a path as a flat name, and another inside an object that is routed to it. */
  function has(source: string, name: string): boolean {
    const given = parts.get(source)?.values ?? {};
    if (own(given, name) !== undefined) return true;
    return valueAt(given, name) !== undefined && routeOf(name.split('.')[0]).includes(source);
  }
  const winnerOf = (name: string): string | undefined =>
    routeOf(name).find((source) => has(source, name));
  const values: [string, unknown][] = [];
  const experiments: [string, ExperimentAssignment][] = [];
  const versions: string[] = [];
  const written: [string, unknown][] = [];

  const shares = [...parts].map(([source, part]): [string, Share] => {
    const { version, meta } = part as SourceSnapshot;
    const names: string[] = [];
    const spare: [string, unknown][] = [];
    for (const entry of Object.entries(part.values)) {
      if (winnerOf(entry[0]) === source) {
        names.push(entry[0]);
        values.push(entry);
      } else if (routeOf(entry[0]).includes(source)) spare.push(entry);
    }
    for (const [id, assignment] of Object.entries(meta?.experiments ?? {})) {
      // A user who gets another source's value has not met this one's variant.
      const decided = [assignment?.names ?? []]
        .flat()
        .filter((name) => typeof name === 'string')
        .filter((name) => (winnerOf(name) ?? routeOf(name)[0]) === source);
      if (decided.length) experiments.push([id, { ...assignment, names: decided }]);
    }
    for (const entry of Object.entries(meta?.['written'] ?? {}))
      if (winnerOf(entry[0]) === source) written.push(entry);
    if (version !== undefined) versions.push(`${source} ${version}`);
    return [
      source,
      {
        names,
        spare: Object.fromEntries(spare),
        ...(version !== undefined && { version }),
        ...(meta && { meta }),
      },
    ];
  });

  return {
    values: Object.fromEntries(values),
    version: versions.join(', ') || undefined,
    meta: {
      sources: Object.fromEntries(shares),
      experiments: Object.fromEntries(experiments),
      ...(written.length > 0 && { written: Object.fromEntries(written) }),
    },
  };
}

/** A merged snapshot may come from storage. */
function isShare(share: unknown): boolean {
  const { names, spare, version = '' } = isRecord(share) ? share : ({} as ConfigValues);
  const areNames = Array.isArray(names) && names.every((name) => typeof name === 'string');
  return areNames && isRecord(spare) && typeof version === 'string';
}

function sharesOf({ meta }: ConfigSnapshot): [string, Share][] {
  const shares = meta?.['sources'];
  return Object.entries(isRecord(shares) ? shares : {}).filter((entry): entry is [string, Share] =>
    isShare(entry[1]),
  );
}

/** Each source's snapshot, as far as the routes let it into this one. */
export function split(merged: ConfigSnapshot): Map<string, SourceSnapshot> {
  return new Map(
    sharesOf(merged).map(([source, { names, spare, version, meta }]) => {
      const won = Object.fromEntries(names.map((name) => [name, own(merged.values, name)]));
      return [source, { values: { ...spare, ...won }, version, meta }];
    }),
  );
}

/** The source of each name. */
export function sourceNames(merged: ConfigSnapshot): Map<string, string> {
  return new Map(
    sharesOf(merged).flatMap(([source, { names }]) => names.map((name) => [name, source] as const)),
  );
}
