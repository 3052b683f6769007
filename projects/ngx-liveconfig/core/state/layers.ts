import { ConfigValues, freeze, isEqual, toJsonValue, valueAt } from '../model/json-value';
import { ConfigSnapshot } from '../model/config-snapshot';

// A key that no code has used yet cannot say which of its values were valid, so a few are kept.
const MAX_EARLIER = 4;

/** The remote layers, as they are stored. */
export interface Layers {
  readonly fetched: ConfigSnapshot;
  readonly active: ConfigSnapshot;
  /** Values that were active before, newest first, for a key whose active value is invalid. */
  readonly earlier: Readonly<Record<string, readonly unknown[]>>;
}

/** What activation needs to know about the keys. */
export interface KeyRules {
  readonly keys: ReadonlyMap<string, unknown>;
  readonly immediateNames: ReadonlySet<string>;
  /** `undefined` if no key of that name is known. */
  readonly accepts: (name: string, raw: unknown) => boolean | undefined;
}

export function emptyLayers(): Layers {
  const empty = freeze({ values: {} });
  return { fetched: empty, active: empty, earlier: {} };
}

/** A frozen copy of earlier values that come from outside this launch. Throws if they are unusable. */
export function toEarlier(given: Layers['earlier']): Layers['earlier'] {
  if (!Object.values(given).every(Array.isArray)) throw new TypeError();
  // The lists add one level to values that may already be as deep as the limit allows.
  return toJsonValue(given, -1) as Layers['earlier'];
}

/** The names whose values differ, and with `keys` also such paths among theirs. */
export function changedNames(
  from: ConfigValues,
  to: ConfigValues,
  keys?: KeyRules['keys'],
): string[] {
  if (from === to) return [];
  const paths = [...(keys?.keys() ?? [])].filter((name) => name.includes('.'));
  // Most values are plain and unchanged, so a cheap look comes first.
  const differing = Object.keys(from).filter((name) => from[name] !== to[name]);
  const added = Object.keys(to).filter((name) => !Object.hasOwn(from, name));
  return [...new Set([...differing, ...added, ...paths])].filter(
    (name) => !isEqual(valueAt(from, name), valueAt(to, name)),
  );
}

/** `target`, but with the fetched value for each key that is marked `immediate`. */
export function withImmediate<Snapshot extends Pick<ConfigSnapshot, 'values'>>(
  target: Snapshot,
  fetched: ConfigValues,
  rules: Pick<KeyRules, 'immediateNames'>,
): Snapshot {
  const names = [...rules.immediateNames].filter(
    (name) => !isEqual(valueAt(target.values, name), valueAt(fetched, name)),
  );
  if (!names.length) return target;
  const values = new Map(Object.entries(target.values));
  for (const name of names) {
    const value = valueAt(fetched, name);
    // A path becomes a flat name, which wins over its waiting parent, also as `null`.
    if (value !== undefined || name.includes('.')) values.set(name, value ?? null);
    else values.delete(name);
  }
  return freeze({ ...target, values: Object.fromEntries(values) });
}

/** The layers with `target` active. */
export function activateSnapshot(
  layers: Layers,
  target: ConfigSnapshot,
  rules: KeyRules,
): Omit<Layers, 'fetched'> {
  const active = withImmediate(target, layers.fetched.values, rules);
  const names = changedNames(layers.active.values, active.values, rules.keys);
  const earlier = new Map(Object.entries(layers.earlier));
  for (const name of names) {
    const replaced = valueAt(layers.active.values, name);
    if (replaced === undefined || valueAt(active.values, name) === undefined) {
      earlier.delete(name);
    } else {
      const isValid = rules.accepts(name, replaced);
      const older = isValid ? [] : (earlier.get(name) ?? []);
      if (isValid !== false) earlier.set(name, [replaced, ...older].slice(0, MAX_EARLIER));
    }
  }
  return { active, earlier: names.length ? Object.fromEntries(earlier) : layers.earlier };
}
