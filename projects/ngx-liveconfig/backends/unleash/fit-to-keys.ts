import { ConfigKey, ConfigSnapshot, ConfigValues, ReadableKey } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson, ɵMembership, ɵmembershipOf } from 'ngx-liveconfig/internal';
import { FORMAT } from './read-toggles';

// Unleash leaves out the flags that are off, so what a name stands for depends on its key.

/** What a key is to decode, given the value of its flag. */
function fit({ name, type }: ConfigKey, raw: unknown): unknown {
  if (name.includes(':')) return raw;
  if (type === 'boolean') return raw !== undefined && raw !== false;
  // The update gate reads a switch that it was given by name with a custom key.
  return raw === false || (raw === true && type !== 'custom') ? undefined : raw;
}

function isPath(name: string, values: ConfigValues): boolean {
  return !Object.hasOwn(values, name) && ɵjson.valueAt(values, name) !== undefined;
}

function simplify(name: string): string {
  return name.toLowerCase().replace(/[_ .:-]/g, '');
}

/**
 * The keys in the app's options. Unlike those used so far, they are the same in every tab and
 * launch, so that the same answer makes the same snapshot.
 */
export function declaredKeys(engine?: ɵEngine): ConfigKey[] {
  const inputsOf = (key: ReadableKey): ConfigKey[] =>
    'inputs' in key ? key.inputs.flatMap(inputsOf) : [key];
  const keys = Object.values((engine && ɵmembershipOf(engine).app.options.keys) ?? {}).flatMap(
    inputsOf,
  );
  // A dotted name may be a path into another source's value, which a flat `false` would hide.
  return engine?.setup.parent ? keys.filter(({ name }) => !name.includes('.')) : keys;
}

/** Writes down what these keys read, so that layers, events and the devtools show it too. */
export function fitValues(values: ConfigValues, keys: readonly ConfigKey[]): ConfigValues {
  const fitted = new Map(Object.entries(values));
  const present = new Set(Object.keys(values).map(simplify));
  for (const key of keys) {
    const raw = ɵjson.own(values, key.name);
    // The client warns of a nearly equal name only while the key has no value.
    const isMisspelt = raw === undefined && present.has(simplify(key.name));
    if (isMisspelt || isPath(key.name, values)) continue;
    const value = fit(key, raw);
    if (value === undefined) fitted.delete(key.name);
    else fitted.set(key.name, value);
  }
  return Object.fromEntries(fitted);
}

/** One source's part in a snapshot of the app. */
interface Part {
  readonly meta?: ConfigValues;
  /** Whether a value that the snapshot has for the name is this source's. */
  readonly isOwn: boolean;
}

/** Nothing, if the name's route misses the source or has a value before it. */
function partOf({ places }: ɵMembership, name: string, { meta }: ConfigSnapshot): Part | undefined {
  let isOwn = true;
  for (const place of places) {
    const shares = meta?.['sources'];
    const route = place.routeOf(name);
    if (!ɵjson.isRecord(shares)) return undefined;
    const shareOf = (source: string): { names?: unknown; meta?: ConfigValues } =>
      ɵjson.own(shares, source) ?? {};
    const hasWon = (source: string): boolean => {
      const { names } = shareOf(source);
      return Array.isArray(names) && names.includes(name);
    };
    if (route.find((source) => source === place.name || hasWon(source)) !== place.name)
      return undefined;
    isOwn &&= hasWon(place.name);
    meta = shareOf(place.name).meta;
  }
  return { meta, isOwn };
}

/** Gives the same to every other key, from its first read on, also from the cache. */
export function fitOnRead(engine: ɵEngine): void {
  const membership = ɵmembershipOf(engine);
  const { app, places } = membership;
  const { keys, immediateNames } = app.reader;

  function standIns(name: string, snapshot: ConfigSnapshot): unknown[] | undefined {
    const key = keys.get(name);
    const part = key && partOf(membership, name, snapshot);
    if (part?.meta?.['unleash'] !== FORMAT || isPath(name, snapshot.values)) return undefined;
    const raw = part.isOwn ? ɵjson.own(snapshot.values, name) : undefined;
    const fitted = fit(key!, raw);
    return fitted === raw ? undefined : [fitted];
  }

  const layerOf = (name: string): ConfigSnapshot =>
    app.state()[immediateNames.has(name) ? 'fetched' : 'active'];

  app.use({
    standIns,
    candidates(name, below) {
      const raws = standIns(name, layerOf(name));
      if (!raws) return below;
      return [['remote', raws[0]], ...below.filter(([layer]) => layer !== 'remote')];
    },
    details(key, details) {
      if ('inputs' in key || details.source !== 'remote') return details;
      const layer = layerOf(key.name);
      const isStandIn = standIns(key.name, layer)?.[0] !== undefined;
      const sourceName = isStandIn && places[0]?.name;
      return sourceName ? Object.freeze({ ...details, sourceName }) : details;
    },
  });
}
