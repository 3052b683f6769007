import { ɵjson, ɵshareOf } from 'ngx-liveconfig/internal';
import { compileTemplate } from 'ngx-liveconfig/targeting';
import { Branch, Config, Entry, valueAt } from '../input/read-config';
import { branchesAt } from '../keys/key-paths';
import { hasPercentage } from '../keys/rollouts';

const EVERYONE =
  /\bpercent\s*(\(\s*('(\\.|[^'\\])*'|"(\\.|[^"\\])*")?\s*\))?\s*(<=|between\s+0\s+and)\s*100(\.0+)?(?![\d.])/g;

/** A parameter's branches, with each rollout of Firebase's that is at 100% as a plain value. */
function withoutFullRollouts({ raw }: Entry): object {
  return Object.fromEntries(
    Object.entries(raw?.['conditionalValues'] ?? {}).map(([condition, form]) => [
      condition,
      Number(valueAt(form, ['rolloutValue', 'percent'])) === 100
        ? { value: valueAt(form, ['rolloutValue', 'value']) }
        : form,
    ]),
  );
}

/**
 * The branch that a user about whom nothing is known gets from a share of 100%, for each parameter
 * that has one. Such a share needs an id, so it is first replaced by what it amounts to.
 */
async function branchesOfFullShares(
  { template, entries }: Config,
  now: number,
): Promise<Map<string, string>> {
  const conditions = template!.conditions.map(({ name, expression }) => ({
    name,
    expression: expression.replace(EVERYONE, 'true'),
  }));
  const widened = new Set(
    template!.conditions
      .filter(({ expression }) => expression.search(EVERYONE) >= 0)
      .map(({ name }) => name),
  );
  const isFull = ({ raw }: Entry, condition: string): boolean =>
    widened.has(condition) ||
    Number(valueAt(raw, ['conditionalValues', condition, 'rolloutValue', 'percent'])) === 100;
  const candidates = entries.filter((entry) =>
    entry.values.some(({ condition }) => condition !== undefined && isFull(entry, condition)),
  );
  if (!candidates.length) return new Map();
  const parameters = Object.fromEntries(
    candidates.map((entry) => [
      entry.name,
      { ...entry.raw, conditionalValues: withoutFullRollouts(entry) },
    ]),
  );
  const resolved = (await compileTemplate({ conditions, parameters })).resolve({ now });
  return new Map(
    candidates.flatMap((entry) => {
      const condition = resolved.explain(entry.name)?.condition;
      return condition !== undefined && isFull(entry, condition) ? [[entry.name, condition]] : [];
    }),
  );
}

/** The flags whose rollout has reached every user. A plain `true` was never rolled out. */
export async function findFinished(
  config: Config,
  flags: readonly string[],
  now: number,
): Promise<string[]> {
  const full = config.template && (await branchesOfFullShares(config, now));
  const isOn = ({ value }: Branch): boolean => ɵshareOf(value, (at) => at <= now) === 100;
  return flags.filter((name) => {
    const branches = branchesAt(config, name) ?? [];
    const winner = full?.get(name);
    const last = branches.findIndex(({ condition }) => condition === winner);
    if (last < 0 || (winner === undefined && !hasPercentage(branches[last].value))) return false;
    // A branch of higher priority may still keep some users out, also by leaving it to the app.
    const forms = Object.values(config.byName.get(name)?.raw?.['conditionalValues'] ?? {});
    const hasGap = forms.some((form) => ɵjson.isRecord(form) && form['useInAppDefault']);
    return !hasGap && branches.slice(0, last + 1).every(isOn);
  });
}
