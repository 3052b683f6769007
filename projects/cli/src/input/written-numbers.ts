import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { Finding } from '../finding';
import { Config, valueAt } from './read-config';
import { Path } from './source-text';

const MAX_REPORTED = 10;

/** Each number that JavaScript prints otherwise than it is written. */
function* respelt(value: unknown, written: unknown, path: Path): Generator<[Path, string]> {
  if (value === written) return;
  if (typeof value === 'number' && typeof written === 'string') yield [path, written];
  if (!value || typeof value !== 'object' || !written) return;
  for (const [name, part] of Object.entries(value)) {
    yield* respelt(part, ɵjson.own(written as ConfigValues, name), [...path, name]);
  }
}

/** For wherever the text of a number cannot travel with its value. `where` ends the sentence. */
export function findLostDigits({ document, entries }: Config, where: string): Finding[] {
  return entries
    .flatMap(({ values }) => values)
    .flatMap(({ path }) => [
      ...respelt(valueAt(document.body, path), valueAt(document.written, path), path),
    ])
    .slice(0, MAX_REPORTED)
    .map(([path, text]) =>
      document.find(path, {
        severity: 'warning',
        code: 'inexact-number',
        message: `The number ${text.slice(0, 40)} becomes ${+text} ${where}.`,
        cure: 'If its digits matter, as in a version, write it as text.',
      }),
    );
}
