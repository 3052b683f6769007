import { ɵjson, ɵnextStepOf } from 'ngx-liveconfig/internal';
import { Config } from '../input/read-config';
import { readTime } from '../input/read-time';
import { branchesAt } from '../keys/key-paths';
import { Target } from '../targets/target';

const VERSIONS_AT_ONCE = 8;

/** All that decides who gets a flag. */
interface Setting {
  readonly branches: readonly { readonly value: unknown; readonly expression?: string }[];
  /** A template's own form of them, which has the percentages of rollouts and experiments. */
  readonly forms: unknown;
}

function settingsIn(config: Config): (name: string) => Setting {
  const expressions = new Map<string | undefined, string>(
    config.template?.conditions.map(({ name, expression }) => [name, expression]),
  );
  return (name) => ({
    branches: (branchesAt(config, name) ?? []).map(({ value, condition }) => ({
      value,
      expression: expressions.get(condition),
    })),
    forms: config.byName.get(name)?.raw?.['conditionalValues'],
  });
}

/** A ramp or a date changes a flag with no publish. A date's zone is too small a matter here. */
function movesAfter({ branches }: Setting, time: number): boolean {
  return branches.some(
    ({ value, expression = '' }) =>
      ɵnextStepOf(value, (at) => at <= time) ||
      [...expression.matchAll(/dateTime\s*\(\s*['"]([^'"]+)/g)].some(
        ([, at]) => readTime(at) > time,
      ),
  );
}

/**
 * The flags that every version since a time has had as they are now, and when the first of those
 * versions was published. It gives nothing if the history does not reach back so far.
 */
export async function findUnchanged(
  live: Config,
  flags: readonly string[],
  target: Target,
  time: number,
  as?: string,
): Promise<{ names: string[]; since: string } | undefined> {
  const { versions } = await target.history();
  const last = versions.findIndex(({ publishedAt }) => Date.parse(publishedAt) <= time);
  if (last < 0) return undefined;
  const present = settingsIn(live);
  let names = flags.filter((name) => !movesAfter(present(name), time));
  // Oldest first, since that one rules out the most.
  const unread = versions.slice(0, last + 1).reverse();
  while (names.length && unread.length) {
    const part = unread.splice(0, VERSIONS_AT_ONCE);
    for (const config of await Promise.all(part.map(({ version }) => target.read(version, as)))) {
      const earlier = settingsIn(config);
      names = names.filter((name) => ɵjson.isEqual(present(name), earlier(name)));
    }
  }
  return { names, since: versions[last].publishedAt };
}
