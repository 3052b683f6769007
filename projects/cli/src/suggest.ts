import { distance } from 'fastest-levenshtein';

const fold = (name: string): string => name.toLowerCase().replace(/[\s_.-]/g, '');
const withoutDigits = (name: string): string => name.replace(/\d/g, '');

/** The known name of which `name` is most likely a misspelling, if there is one. */
export function closest(name: string, known: Iterable<string>): string | undefined {
  const folded = fold(name);
  let best: string | undefined;
  let limit = folded.length > 5 ? 2 : folded.length > 2 ? 1 : 0;
  for (const candidate of known) {
    const other = fold(candidate);
    if (Math.abs(other.length - folded.length) > limit) continue;
    const isSwap = folded.length > 3 && [...folded].sort().join() === [...other].sort().join();
    const edits = distance(folded, other);
    const cost = isSwap && edits === 2 ? 1 : edits;
    // `banner_v1` and `banner_v2` are two names.
    if (cost > limit || (cost && withoutDigits(folded) === withoutDigits(other))) continue;
    best = candidate;
    limit = cost - 1;
  }
  return best;
}

/** A sentence to append to a message, or nothing. */
export function suggest(name: string, known: Iterable<string>): string {
  const match = closest(name, known);
  return match === undefined ? '' : ` Did you mean "${match}"?`;
}
