import { HasCome, toShare, toSteps } from './rollout';

/** The names that a path may lead through: `a` and `a.b` for `a.b.c`. */
export function parentsOf(name: string): string[] {
  return Array.from(name.matchAll(/(?<=.)\./gs), ({ index }) => name.slice(0, index));
}

/** The percentage of users for whom a `booleanKey` is on, if it can read the value. */
export function shareOf(raw: unknown, hasCome?: HasCome): number | undefined {
  try {
    return toShare(raw, hasCome);
  } catch {
    return undefined;
  }
}

/** When a ramp next grows, and to what percentage. */
export function nextStepOf(
  raw: unknown,
  hasCome: HasCome,
): { readonly at: number; readonly percentage: number } | undefined {
  const present = shareOf(raw, hasCome);
  if (present === undefined) return undefined;
  const [next] = toSteps(raw)
    .flatMap(([percentage, at]) => (percentage > present ? { at: at!, percentage } : []))
    .sort((a, b) => a.at - b.at || b.percentage - a.percentage);
  return next;
}
