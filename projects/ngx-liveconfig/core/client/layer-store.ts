import { ConfigValues, own, toJsonValue } from '../model/json-value';
import { ReadableKey } from '../keys/config-key';
import { LayerName } from './config-client';
import { ConfigOptions } from './config-options';
import { ConfigSnapshot } from '../model/config-snapshot';
import { ConfigEvent, ConfigStatus } from '../model/config-status';
import type { ConfigSync } from './config-sync';
import { createKeyReader, KeyReader } from './key-reader';
import { activateSnapshot, changedNames, emptyLayers, Layers } from '../state/layers';
import { Candidate, resolveKey } from '../keys/resolve-key';
import { Runtime } from '../io/runtime';

/** Holds the three layers and moves values between them. Its callers publish the changes. */
export interface LayerStore {
  readonly reader: KeyReader;
  /** Raw values for a name, best first. A feature that wraps this invalidates the reader. */
  readonly candidates: (name: string) => readonly Candidate[];
  readonly layers: () => Layers;
  readonly defaults: () => ConfigSnapshot;
  readonly origin: () => ConfigStatus['origin'];
  readonly getFromLayer: <T>(key: ReadableKey<T>, layer: LayerName) => T | undefined;
  readonly setDefaults: (values: ConfigValues) => void;
  /** Takes a snapshot from the source, and follows the activation policy. */
  readonly receive: (snapshot: ConfigSnapshot) => Activation;
  readonly activate: () => Activation;
  /** Takes layers from storage, without replacing anything that the source has sent since. */
  readonly restore: (stored: Layers) => void;
  readonly clear: () => void;
  /** Each is asked before the fetched layer is activated, and returns true to keep it waiting. */
  readonly holds: Set<(fetched: ConfigSnapshot) => boolean>;
  /** Whether a hold has kept the last activation waiting. */
  readonly isDeferred: () => boolean;
  /** Makes any snapshot the active one, past every hold. Immediate keys keep their fetched values. */
  readonly moveTo: (target: ConfigSnapshot) => Activation;
}

/** The names that changed, and the events that say so. */
export interface Activation {
  readonly names: readonly string[];
  readonly events: readonly ConfigEvent[];
}

export function createLayerStore(
  options: ConfigOptions,
  runtime: Runtime,
  sync: () => ConfigSync,
): LayerStore {
  const { activation = 'immediate' } = options;
  let layers = emptyLayers();
  let bundled: ConfigValues = {};
  let defaults: ConfigSnapshot | undefined;
  let origin: ConfigStatus['origin'] = 'default';
  let fetchedOrigin: ConfigStatus['origin'] = 'default';
  let hasActivatedRemote = false;
  let isDeferred = false;
  const holds: LayerStore['holds'] = new Set();
  const isHeld = (): boolean => (isDeferred = [...holds].some((hold) => hold(layers.fetched)));

  const reader = createKeyReader({
    candidates: (name) => store.candidates(name),
    context: () => sync().fullContext(),
    onLateKey(key) {
      defaults = undefined;
      const { events } = key.activation ? moveTo(layers.active) : { events: [] };
      if (events.length) sync().save();
      runtime.publishSoon(...events);
    },
    onIssue: (name, error) => runtime.publishSoon({ type: 'key-issue', name, error }),
  });

  function moveTo(target: ConfigSnapshot): Activation {
    const next = activateSnapshot(layers, target, reader);
    const { names } = next;
    layers = next.layers;
    if (target === layers.fetched) origin = fetchedOrigin;
    if (!names.length) return { names, events: [] };
    reader.invalidate();
    // Reading the changed keys now reports a bad value even if the app never asks for it.
    for (const name of names) {
      const key = reader.keys.get(name);
      if (key) reader.resolve(key);
    }
    return { names, events: [{ type: 'activated', names, version: target.version }] };
  }

  function activate(): Activation {
    if (isHeld()) return keep(layers.active);
    hasActivatedRemote ||= fetchedOrigin === 'remote';
    return moveTo(layers.fetched);
  }

  /** Stays on `target`, unless nothing is waiting: then it is the fetched layer under any policy. */
  function keep(target: ConfigSnapshot): Activation {
    const activated = moveTo(target);
    if (!changedNames(layers.active.values, layers.fetched.values).length) moveTo(layers.fetched);
    return activated;
  }

  function setDefaults(values: ConfigValues): void {
    bundled = toJsonValue(values) as ConfigValues;
    defaults = undefined;
    reader.invalidate();
  }

  function getFromLayer(key: ReadableKey, layer: LayerName): unknown {
    if ('inputs' in key) {
      const values = key.inputs.map((input) => getFromLayer(input, layer));
      if (layer !== 'default' && values.includes(undefined)) return undefined;
      const { details } = key.ɵresolve([
        values.map((value) => ({ value, source: 'remote' })),
        sync().fullContext(),
      ]);
      return details.issue ? undefined : details.value;
    }
    const raw = own(layer === 'default' ? bundled : layers[layer].values, key.name);
    const { value, source } = resolveKey(key, [['remote', raw]], reader.resolve(key)).details;
    return layer === 'default' || source === 'remote' ? value : undefined;
  }

  for (const key of Object.values(options.keys ?? {})) reader.register(key, true);
  setDefaults(options.defaults ?? {});

  const store: LayerStore = {
    reader,
    candidates: (name) => [
      ['remote', own(layers.active.values, name)],
      ...(own(layers.earlier, name) ?? []).map((raw) => ['remote', raw] as const),
      ['default', own(bundled, name)],
    ],
    layers: () => layers,
    origin: () => origin,
    defaults: () =>
      (defaults ??= Object.freeze({
        values: Object.freeze(
          Object.fromEntries(
            [
              ...[...reader.keys].map(([name, key]) => [name, key.defaultValue]),
              ...Object.entries(bundled),
            ].filter(([, value]) => value !== undefined && value !== null),
          ),
        ),
      })),
    getFromLayer: getFromLayer as LayerStore['getFromLayer'],
    setDefaults,
    activate,
    holds,
    isDeferred: () => isDeferred,
    moveTo,
    receive(fetched) {
      layers = { ...layers, fetched };
      fetchedOrigin = 'remote';
      return activation === 'immediate' ? activate() : keep(layers.active);
    },
    restore(stored) {
      let target = layers.active;
      // Starting from the stored layers lets a bad new value fall back to a stored good one.
      layers = fetchedOrigin === 'remote' ? { ...stored, fetched: layers.fetched } : stored;
      if (fetchedOrigin === 'default') fetchedOrigin = 'cached';
      if (!hasActivatedRemote) {
        target = activation === 'manual' || isHeld() ? stored.active : stored.fetched;
        origin = target.receivedAt === undefined ? 'default' : 'cached';
      }
      reader.invalidate();
      keep(target);
    },
    clear() {
      layers = emptyLayers();
      origin = fetchedOrigin = 'default';
      hasActivatedRemote = false;
      reader.invalidate();
    },
  };
  return store;
}
