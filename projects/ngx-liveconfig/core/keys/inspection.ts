import { toShare } from './rollout';

/** The names that a path may lead through: `a` and `a.b` for `a.b.c`. */
export function parentsOf(name: string): string[] {
  return Array.from(name.matchAll(/(?<=.)\./gs), ({ index }) => name.slice(0, index));
}

/** The percentage of users for whom a `booleanKey` is on, if it can read the value. */
export function shareOf(raw: unknown): number | undefined {
  try {
    return toShare(raw);
  } catch {
    return undefined;
  }
}
