import { ConfigHost, wrap } from '../../client/config-host';
import { ConfigSnapshot } from '../../model/config-snapshot';
import { sourceNames } from './merge';

/** Makes `details` say which source a remote value came from. */
export function nameSources({ client, store }: ConfigHost): void {
  const known = new WeakMap<ConfigSnapshot, ReadonlyMap<string, string>>();
  const inner = client.details;
  const details: typeof inner = (key) => {
    const found = inner(key);
    if (found.source !== 'remote' || 'inputs' in key) return found;
    // An immediate key has its fetched value, whichever snapshot is active.
    const layer = store.layers()[key.activation ? 'fetched' : 'active'];
    if (!known.has(layer)) known.set(layer, sourceNames(layer));
    return Object.freeze({ ...found, sourceName: known.get(layer)?.get(key.name) });
  };
  wrap(client, { details });
}
