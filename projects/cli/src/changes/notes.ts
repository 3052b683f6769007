// Where a write does less, or other, than the one who asked for it may think.
import { ɵjson, ɵparentsOf, ɵshareOf } from 'ngx-liveconfig/internal';
import { Checks } from '../check/check-config';
import { checkStrayFields } from '../check/check-policy';
import { Change } from '../compare-configs';
import { Edit } from '../edits/edit';
import { isOwnStep } from '../edits/template-rollout';
import { Config, valueAt } from '../input/read-config';
import { branchesAt, conditionsWithout } from '../keys/key-paths';
import { hasPercentage, isRollout } from '../keys/rollouts';

interface Write {
  readonly before: Config;
  readonly after: Config;
  readonly changes: readonly Change[];
  readonly edits: readonly Edit[];
}

const GATE_EDITS: readonly Edit['op'][] = ['maintenance', 'require-version', 'offer-version'];

function valueOf(config: Config, name: string, under?: string): unknown {
  return branchesAt(config, name)?.find(({ condition }) => condition === under)?.value;
}

/** The conditions under which a name may have something other than `value`. */
function conditionsAgainst(config: Config, name: string, value: unknown): string[] {
  const others = (branchesAt(config, name) ?? []).flatMap((branch) =>
    ɵjson.isEqual(branch.value, value) ? [] : (branch.condition ?? []),
  );
  return [...new Set([...others, ...(value === undefined ? [] : conditionsWithout(config, name))])];
}

/** The share of a `rolloutValue`, which picks among those who meet its condition. */
function shareUnder({ byName }: Config, name: string, condition: string): number | undefined {
  const raw = [name, ...ɵparentsOf(name)].map((part) => byName.get(part)?.raw).find(Boolean);
  const rollout = valueAt(raw, ['conditionalValues', condition, 'rolloutValue']);
  return rollout ? Number(valueAt(rollout, ['percent']) ?? 0) : undefined;
}

function leftOut(name: string, conditions: readonly string[]): string[] {
  const list = conditions.map((condition) => `"${condition}"`).join(' or ');
  return list ? [`Users who meet ${list} may keep another value of ${name}.`] : [];
}

/** A new default does not reach those who meet a condition. */
function notesOnDefaults({ after, changes, edits }: Write): string[] {
  const changed = changes.filter(({ subject }) => subject === 'value');
  const isChanged = new Set(
    changed.map(({ name, condition }) => JSON.stringify([name, condition])),
  );
  const named = edits.flatMap((edit) => (edit.op === 'set' && !edit.condition ? edit.name : []));
  const rolledOut = edits.flatMap((edit) => (edit.op === 'rollout' ? edit.name : []));
  const defaults = changed.flatMap(({ name, condition }) => (condition ? [] : (name ?? [])));
  return [...new Set([...named, ...defaults])]
    .filter((name) => !rolledOut.includes(name))
    .flatMap((name) =>
      leftOut(
        name,
        conditionsAgainst(after, name, valueOf(after, name)).filter(
          (condition) => !isChanged.has(JSON.stringify([name, condition])),
        ),
      ),
    );
}

/** A condition's value reaches neither those who meet an earlier one, nor all of a rollout's users. */
function notesOnCondition(config: Config, name: string, condition: string): string[] {
  const value = valueOf(config, name, condition);
  if (value === undefined) return [];
  const order = config.template?.conditions.map((known) => known.name) ?? [];
  const earlier = order.slice(0, order.indexOf(condition));
  const against = conditionsAgainst(config, name, value).filter((one) => earlier.includes(one));
  const share = shareUnder(config, name, condition) ?? 100;
  return [
    ...leftOut(name, against),
    ...(share < 100 ? [`Only ${share}% of users who meet "${condition}" get this ${name}.`] : []),
  ];
}

function notesOnRollout({ before, after }: Write, name: string): string[] {
  const all = conditionsAgainst(after, name, undefined).concat(conditionsWithout(after, name));
  const hosts = all.filter((condition) => shareUnder(after, name, condition) !== undefined);
  const others = all.filter((one) => !isOwnStep(one, name) && !hosts.includes(one));
  const now = Date.now();
  const [old, next] = [before, after].map((config) => valueOf(config, name));
  const [from = 0, to = 0] = [old, next].map((value) => ɵshareOf(value, (at) => at <= now));
  // In a template the default is off, and the share is in a condition.
  const share = hasPercentage(next) ? ` from ${from}% to ${to}%` : '';
  return [
    ...leftOut(name, others),
    ...hosts.map((condition) => `The share of ${name} is among users who meet "${condition}".`),
    ...(to < from ? [`This lowers the share of ${name}${share}, so some users lose it.`] : []),
  ];
}

function notesOnEdit(write: Write, edit: Edit, { policy, keys }: Checks): string[] {
  const { after } = write;
  if (edit.op === 'rollout') return notesOnRollout(write, edit.name);
  if (edit.op === 'unset') {
    const isLeft = edit.condition === undefined && valueOf(after, edit.name) !== undefined;
    return isLeft ? [`Apps still find a value for ${edit.name}. Run this again to remove it.`] : [];
  }
  const isGate = GATE_EDITS.includes(edit.op);
  const names = edit.op === 'set' ? [edit.name] : isGate ? policy.names : [];
  const condition = 'condition' in edit ? edit.condition : undefined;
  // If the app's gate reads these, the edit has gone past it.
  const strays = isGate ? checkStrayFields(after, policy, keys) : [];
  return [
    ...names.flatMap((name) => (condition ? notesOnCondition(after, name, condition) : [])),
    ...strays.map(({ message, cure }) => `${message} ${cure}`),
  ];
}

/** What a value is to the keys that can read it, whether it is data or text. */
function typeOf(value: unknown): string {
  if (isRollout(value)) return 'a boolean';
  if (typeof value === 'object' || /^\s*[[{]/.test(String(value))) return 'JSON';
  if (/^(true|false)$/.test(String(value))) return 'a boolean';
  return /^-?\d+(\.\d+)?(e[-+]?\d+)?$/i.test(String(value)) ? 'a number' : 'text';
}

/** Without the app's keys, the type of the live value is the only hint at what the app reads. */
function notesOnType({ name, before, after }: Change): string[] {
  if (before == null || after == null) return [];
  const [from, to] = [before, after].map(typeOf);
  const isStillFlag = from === 'a boolean' && ɵshareOf(after) !== undefined;
  // "2.1" may as well be a version, and become "2.1.1".
  const isVersion =
    typeof before === 'string' && from === 'a number' && /^\d+\./.test(String(after));
  if (from === to || from === 'text' || isStillFlag || isVersion) return [];
  return [
    `${name} was ${from} and becomes ${to}, which apps may ignore. Give --keys to have it checked.`,
  ];
}

function notesOnChange(change: Change, { template }: Config, { keys }: Checks): string[] {
  const { subject, name = '', path = [], before, after } = change;
  if (subject !== 'value') return [];
  const label = [name, ...path].join('.');
  if (after === 'null' && before !== undefined) {
    return [`${label} becomes the text "null". For the app's default, use "liveconfig unset".`];
  }
  if (hasPercentage(after) && !hasPercentage(before) && ɵshareOf(before) === 100) {
    return [
      `An app whose booleanKey reads no percentages yet keeps ${label} on. To stop that, set it to false first.`,
    ];
  }
  // A branch of a template may be a form, such as an experiment, and not a value.
  const isForm = !!template && !path.length && [before, after].some(ɵjson.isRecord);
  return keys || isForm ? [] : notesOnType({ ...change, name: label });
}

/** Who is left out of a write, and what else may not be as it was meant. */
export function notesOn(write: Write, checks: Checks): string[] {
  return [
    ...new Set([
      ...notesOnDefaults(write),
      ...write.edits.flatMap((edit) => notesOnEdit(write, edit, checks)),
      ...write.changes.flatMap((change) => notesOnChange(change, write.after, checks)),
    ]),
  ];
}
