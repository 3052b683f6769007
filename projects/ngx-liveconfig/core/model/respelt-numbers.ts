import { ConfigValues, own } from './json-value';

type Path = readonly (string | number)[];

/**
 * The path and the text of each number that JavaScript prints otherwise than it is written.
 * `written` has such numbers as text, and may leave out every other part of the value.
 */
export function* respeltNumbers(
  value: unknown,
  written: unknown,
  path: Path = [],
): Generator<[path: Path, text: string]> {
  if (typeof value === 'number' && typeof written === 'string') yield [path, written];
  if (value === written || !value || !written || typeof written !== 'object') return;
  for (const [name, part] of Object.entries(written)) {
    yield* respeltNumbers(own(value as ConfigValues, name), part, [...path, name]);
  }
}
