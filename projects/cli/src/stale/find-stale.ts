import { ConfigKey } from 'ngx-liveconfig/core';
import { ɵshareOf } from 'ngx-liveconfig/internal';
import { FEATURE_NAMES, unreadIn } from '../check/check-keys';
import { Config } from '../input/read-config';
import { readTime } from '../input/read-time';
import { branchesAt, leavesOf } from '../keys/key-paths';
import { AppKeys } from '../keys/load-keys';
import { isRollout, isRolloutKey } from '../keys/rollouts';
import { Target } from '../targets/target';
import { findFinished } from './finished-rollouts';
import { findUnchanged } from './unchanged-flags';

const DAY = 86_400_000;

/** Something that could be cleaned up. */
export interface Stale {
  readonly name: string;
  readonly kind: 'missing' | 'unread' | 'rolled-out' | 'unchanged' | 'expired';
  readonly message: string;
}

/** What to look at. Each part that is missing leaves out the findings that need it. */
export interface StaleQuery {
  readonly now: number;
  readonly keys?: AppKeys;
  /** Names that the library reads without a key of the app's. */
  readonly reserved?: readonly string[];
  /** For how many milliseconds a flag may stay the same, by the history of a target. */
  readonly history?: { readonly target: Target; readonly age: number; readonly as?: string };
}

/** What was found, and what could not be looked at. */
export interface StaleReport {
  readonly stale: Stale[];
  readonly notes: string[];
}

function* compareNames(
  config: Config,
  keys: readonly ConfigKey[],
  reserved: readonly string[],
): Generator<Stale> {
  const names = new Set(keys.map(({ name }) => name));
  for (const name of names) {
    if (branchesAt(config, name) || reserved.includes(name)) continue;
    yield {
      name,
      kind: 'missing',
      message: 'The app has this key, and the config has no value for it.',
    };
  }
  for (const { name } of unreadIn(config.entries, new Set([...names, ...reserved]))) {
    yield { name, kind: 'unread', message: 'No key reads this name.' };
  }
}

function* findExpired(keys: readonly ConfigKey[], now: number): Generator<Stale> {
  const dated = keys.filter(({ expires }) => expires !== undefined);
  for (const { name, expires } of new Map(dated.map((key) => [key.name, key])).values()) {
    // A day without a time is the key's last one.
    const end = readTime(expires) + (/^\d{4}-\d\d-\d\d$/.test(expires!) ? DAY : 0);
    if (now < end) continue;
    const message = isNaN(end)
      ? `Its "expires" is ${JSON.stringify(expires)}. Give a date such as 2030-01-31.`
      : `The key expired on ${expires}.`;
    yield { name, kind: 'expired', message };
  }
}

/** The flags that are meant to go one day, which a kill switch is not. */
function flagsOf(config: Config, app: AppKeys | undefined): string[] {
  if (app) {
    const shares = new Set(app.derived.filter(isRolloutKey).map(({ inputs }) => inputs[0]));
    const flags = app.keys.filter((key) => key.type === 'boolean' || shares.has(key));
    return flags.filter(({ activation }) => !activation).map(({ name }) => name);
  }
  // Only a key can tell that `1` or `"on"` is a flag.
  const isFlag = (value: unknown): boolean =>
    isRollout(value) || (typeof value !== 'object' && /^(true|false)$/.test(String(value)));
  return [...config.entries, ...(config.template ? [] : leavesOf(config, config.entries))]
    .filter(({ values }) => values.every(({ value }) => isFlag(value)))
    .map(({ name }) => name);
}

/** Finds the keys, names and flags that have outlived their use. */
export async function findStale(config: Config, query: StaleQuery): Promise<StaleReport> {
  const { now, keys, history } = query;
  const reserved = [...(query.reserved ?? []), ...FEATURE_NAMES];
  const flags = [...new Set(flagsOf(config, keys))].filter(
    (name) =>
      !reserved.some((own) => name === own || name.startsWith(`${own}.`)) &&
      branchesAt(config, name)?.some(({ value }) => ɵshareOf(value) !== undefined),
  );
  const finished = await findFinished(config, flags, now);
  const stale: Stale[] = [
    ...(keys ? [...compareNames(config, keys.keys, reserved), ...findExpired(keys.keys, now)] : []),
    ...finished.map((name): Stale => ({
      name,
      kind: 'rolled-out',
      message: 'Its rollout has reached 100%.',
    })),
  ];
  const notes = keys
    ? []
    : ["Without the app's keys, missing, unread and expired ones are not looked for."];
  if (!history) return { stale, notes };

  const found = await findUnchanged(config, flags, history.target, now - history.age, history.as);
  if (!found) return { stale, notes: [...notes, 'The history has no version of that age.'] };
  const message = `The flag has not changed since ${found.since.slice(0, 10)} or before.`;
  const unchanged = found.names.map((name): Stale => ({ name, kind: 'unchanged', message }));
  return { stale: [...stale, ...unchanged], notes };
}
