import { ɵrespeltNumbers } from 'ngx-liveconfig/internal';
import { Finding } from '../finding';
import { Config, valueAt } from './read-config';

const MAX_REPORTED = 10;

/** For wherever the text of a number cannot travel with its value. `where` ends the sentence. */
export function findLostDigits({ document, entries }: Config, where: string): Finding[] {
  if (document.written === document.body) return [];
  return entries
    .flatMap(({ values }) => values)
    .flatMap(({ path }) => [
      ...ɵrespeltNumbers(valueAt(document.body, path), valueAt(document.written, path), path),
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
