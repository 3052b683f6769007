// The engine compiles more code the longer a page runs, whatever it does. The DOM is counted apart.
const NOT_DATA = ['code', 'native', 'synthetic'];

/** The bytes of live JavaScript data in a page, by constructor or kind. */
export async function measureHeap(cdp) {
  const chunks = [];
  const collect = ({ chunk }) => chunks.push(chunk);
  cdp.on('HeapProfiler.addHeapSnapshotChunk', collect);
  await cdp.send('HeapProfiler.takeHeapSnapshot');
  cdp.off('HeapProfiler.addHeapSnapshotChunk', collect);
  const { snapshot, nodes, strings } = JSON.parse(chunks.join(''));
  const { node_fields: fields, node_types: types } = snapshot.meta;
  const [type, name, size] = ['type', 'name', 'self_size'].map((field) => fields.indexOf(field));
  const bytes = new Map();
  for (let at = 0; at < nodes.length; at += fields.length) {
    const kind = types[type][nodes[at + type]];
    if (NOT_DATA.includes(kind)) continue;
    const label = kind === 'object' ? strings[nodes[at + name]] : `(${kind})`;
    bytes.set(label, (bytes.get(label) ?? 0) + nodes[at + size]);
  }
  return bytes;
}

/** The growth between two measurements, and its largest parts. */
export function growthOf(before, after) {
  const parts = [...new Set([...before.keys(), ...after.keys()])]
    .map((label) => [label, (after.get(label) ?? 0) - (before.get(label) ?? 0)])
    .sort(([, a], [, b]) => b - a);
  const total = parts.reduce((sum, [, bytes]) => sum + bytes, 0);
  return { total, largest: Object.fromEntries(parts.slice(0, 8)) };
}
