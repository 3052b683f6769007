import { ɵjson } from 'ngx-liveconfig/internal';
import { Path } from './source-text';

/** The items of the lists that `flagList` can reach, which are at most two levels down. */
function* itemsIn(value: unknown, path: Path = []): Generator<[Path, unknown]> {
  if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) yield [[...path, index], item];
  } else if (ɵjson.isRecord(value) && path.length < 2) {
    for (const [name, part] of Object.entries(value)) yield* itemsIn(part, [...path, name]);
  }
}

/** Where each flag of a list has its name and its value. */
export function placesOfFlags(body: unknown): Map<unknown, { name: Path; value: Path }> {
  const places = new Map<unknown, { name: Path; value: Path }>();
  for (const [path, item] of itemsIn(body)) {
    if (!ɵjson.isRecord(item)) continue;
    const value = [...path, item['value'] == null ? 'enabled' : 'value'];
    for (const field of ['id', 'name', 'key']) {
      places.set(item[field], { name: [...path, field], value });
    }
  }
  return places;
}
