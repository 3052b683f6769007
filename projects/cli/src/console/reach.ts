// Shares of users come from the evaluator that apps run, asked for one user after another.
import { ConfigContext, ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson, ɵkeys, ɵparentsOf, ɵshareOf } from 'ngx-liveconfig/internal';
import { compileTemplate } from 'ngx-liveconfig/targeting';
import { toContent } from '../edits/apply-edits';
import { toPart, toText } from '../edits/content';
import { conditionsOf } from '../edits/template-values';
import { count } from '../finding';
import { baselineOf, Config } from '../input/read-config';
import { isRollout } from '../keys/rollouts';
import { Reach, ReviewView } from './api';

const MAX_USERS = 20_000;
const MIN_USERS = 200;
/** Users times names, so that a review of a whole config still opens at once. */
const MAX_READS = 100_000;

type Samples = readonly ConfigContext[] | undefined;
type Reader = (user: ConfigContext) => (string | undefined)[];

function usersFor(samples: Samples, names: number): { users: ConfigContext[]; basis: string } {
  const limit = Math.max(MIN_USERS, Math.min(MAX_USERS, Math.floor(MAX_READS / names)));
  const length = Math.min(limit, samples?.length ?? limit);
  const now = Date.now();
  const users = Array.from({ length }, (_, index) => ({
    id: `sample-${index}`,
    ...samples?.[Math.floor((index * samples.length) / length)],
    now,
  }));
  const basis = samples
    ? `From ${length < samples.length ? `${length.toLocaleString('en')} of ` : ''}your ${count(samples.length, 'sample user')}, as of now.`
    : `From percentages alone, as of now: ${count(length, 'made-up user')} who meet no condition on country, version or the like. Start the console with --samples FILE for your own.`;
  return { users, basis };
}

/** Evaluates only what the names rest on, since the whole template would take far longer. */
async function resolverFor(
  config: Config,
  names: readonly string[],
): Promise<(user: ConfigContext) => ConfigValues> {
  if (!config.template) {
    const values = await baselineOf(config);
    return () => values;
  }
  const experiments = config.entries.filter(({ values }) => values.some(({ variant }) => variant));
  const own = names
    .flatMap((name) => [name, ...ɵparentsOf(name)])
    .flatMap((name) => config.byName.get(name) ?? []);
  // Parameters with one experiment share its variants, wherever those are listed.
  const entries = own.some((entry) => experiments.includes(entry)) ? [...experiments, ...own] : own;
  const used = new Set(entries.flatMap(({ raw }) => Object.keys(raw?.['conditionalValues'] ?? {})));
  const { resolve } = await compileTemplate({
    conditions: conditionsOf(toContent(config)).filter(({ name }) => used.has(String(name))),
    parameters: Object.fromEntries(entries.map(({ name, raw }) => [name, raw])),
  });
  return (user) => resolve(user).values;
}

async function readerFor(config: Config, names: readonly string[]): Promise<Reader> {
  const resolve = await resolverFor(config, names);
  const now = Date.now();
  // Few values are met by many users, so each is looked into once.
  const known = new Map<unknown, { share?: number; text: string }>();
  const inspect = (raw: unknown): { share?: number; text: string } => {
    const found = known.get(raw) ?? {
      share: isRollout(raw) ? ɵshareOf(raw, (at) => at <= now) : undefined,
      text: toText(toPart(raw)),
    };
    known.set(raw, found);
    return found;
  };
  return (user) => {
    const values = resolve(user);
    return names.map((name) => {
      const raw = ɵjson.valueAt(values, name);
      if (raw === undefined) return undefined;
      const { share, text } = inspect(raw);
      return share === undefined ? text : String(ɵkeys.percentileOf(name, user.id ?? '') < share);
    });
  };
}

/** The share of users that gets each value of a name, largest first. */
export async function reachOf(config: Config, name: string, samples: Samples): Promise<Reach> {
  const read = await readerFor(config, [name]);
  const { users, basis } = usersFor(samples, 1);
  const counts = new Map<string | undefined, number>();
  for (const [text] of users.map(read)) counts.set(text, (counts.get(text) ?? 0) + 1);
  const shares = [...counts].map(([text, amount]) => ({ text, share: amount / users.length }));
  return { shares: shares.sort((a, b) => b.share - a.share), basis };
}

/** The share of users for whom each of the names has another value after a change. */
export async function reachOfChange(
  configs: readonly [before: Config, after: Config],
  names: readonly string[],
  samples: Samples,
): Promise<ReviewView['reach']> {
  const [readOld, readNew] = await Promise.all(configs.map((config) => readerFor(config, names)));
  const { users, basis } = usersFor(samples, names.length);
  const counts = names.map(() => 0);
  let reached = 0;
  for (const user of users) {
    const [old, next] = [readOld(user), readNew(user)];
    const differing = [...names.keys()].filter((index) => old[index] !== next[index]);
    for (const index of differing) counts[index]++;
    if (differing.length) reached++;
  }
  const byName = names.map((name, index) => [name, counts[index] / users.length] as const);
  return { share: reached / users.length, byName, basis };
}
