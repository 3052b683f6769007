import { ɵjson } from 'ngx-liveconfig/internal';
import { Config, Entry, valueAt } from './input/read-config';
import { Path } from './input/source-text';

/** One difference. What was added has no `before`, and what was removed no `after`. */
export interface Change {
  readonly subject: 'value' | 'valueType' | 'description' | 'group' | 'condition' | 'priority';
  readonly name?: string;
  /** The branch of a value. The default has none. */
  readonly condition?: string;
  /** The part of a structured value. */
  readonly path?: Path;
  readonly before?: unknown;
  readonly after?: unknown;
}

type Difference = Pick<Change, 'path' | 'before' | 'after'>;

function union<T>(a: ReadonlyMap<T, unknown>, b: ReadonlyMap<T, unknown>): T[] {
  return [...new Set([...a.keys(), ...b.keys()])];
}

/** Keys read `"20"` like `20`, and JSON text like the data in it. */
function normalize(value: unknown): unknown {
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (typeof value !== 'string' || !/^\s*[[{]/.test(value)) return value;
  try {
    return ɵjson.toSnapshot({ values: { value: JSON.parse(value) } }).values['value'];
  } catch {
    return value;
  }
}

function differences(before: unknown, after: unknown, path: Path = []): Difference[] {
  if (ɵjson.isEqual(before, after)) return [];
  const areAlike =
    Array.isArray(before) && Array.isArray(after)
      ? before.length === after.length
      : ɵjson.isRecord(before) && ɵjson.isRecord(after);
  if (!areAlike) return [{ ...(path.length && { path }), before, after }];
  const [a, b] = [before, after].map((side) => new Map(Object.entries(side as object)));
  return union(a, b).flatMap((step) => differences(a.get(step), b.get(step), [...path, step]));
}

/** By condition. Rollouts and experiments stay whole, so that a new percentage shows. */
function branchesOf(entry: Entry | undefined): Map<string | undefined, unknown> {
  // As written, since a key for text tells 1.10 from 1.1.
  if (!entry?.raw) return new Map(entry?.values.map(({ written }) => [undefined, written]));
  const { defaultValue, conditionalValues } = entry.raw;
  const forms = [[undefined, defaultValue] as const, ...Object.entries(conditionalValues ?? {})];
  const isAppDefault = (form: unknown): boolean => !!valueAt(form, ['useInAppDefault']);
  return new Map(
    forms
      .filter(([condition, form]) => form != null && (condition || !isAppDefault(form)))
      .map(([condition, form]) => [
        condition,
        isAppDefault(form) ? form : (valueAt(form, ['value']) ?? form),
      ]),
  );
}

function* compareEntries(name: string, a?: Entry, b?: Entry): Generator<Change> {
  // Most parameters of a large template are as they were.
  if (a?.raw && a.group === b?.group && ɵjson.isEqual(a.raw, b?.raw)) return;
  const [before, after] = [branchesOf(a), branchesOf(b)];
  for (const condition of union(before, after)) {
    const [old, next] = [before.get(condition), after.get(condition)];
    for (const found of differences(normalize(old), normalize(next))) {
      const shown = found.path ? found : { before: old, after: next };
      yield { subject: 'value', name, condition, ...shown };
    }
  }
  if (!a?.raw || !b?.raw) return;
  for (const subject of ['valueType', 'description', 'group'] as const) {
    if (a[subject] !== b[subject]) yield { subject, name, before: a[subject], after: b[subject] };
  }
}

/** What differs in meaning. Layout, comments, the order of names and `version` do not count. */
export function* compareConfigs(...configs: [Config, Config]): Generator<Change> {
  const [before, after] = configs.map(
    ({ template }) => new Map(template?.conditions.map((item) => [item.name, item.expression])),
  );
  for (const name of union(before, after)) {
    for (const found of differences(before.get(name), after.get(name))) {
      yield { subject: 'condition', name, ...found };
    }
  }
  const oldOrder = [...before.keys()].filter((name) => after.has(name));
  const newOrder = [...after.keys()].filter((name) => before.has(name));
  if (!ɵjson.isEqual(oldOrder, newOrder))
    yield { subject: 'priority', before: oldOrder, after: newOrder };

  const [a, b] = configs.map(({ entries }) => new Map(entries.map((item) => [item.name, item])));
  for (const name of union(a, b)) yield* compareEntries(name, a.get(name), b.get(name));
}
