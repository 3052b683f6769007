import { ConfigKey } from 'ngx-liveconfig/core';
import { ɵjson, ɵparentsOf } from 'ngx-liveconfig/internal';
import { Checks } from '../check/check-config';
import { FEATURE_NAMES } from '../check/check-keys';
import { Branch, Config, Entry } from '../input/read-config';
import { branchesAt, leavesOf } from '../keys/key-paths';
import { isRollout, isRolloutKey } from '../keys/rollouts';
import { ValueRow } from './api';
import { branchRows, rolloutOf } from './branch-rows';
import { defaultOf, editorFor, refusalOf, textOf } from './editors';
import { Drafted } from './workspace';

/** The app's keys by name. The key inside a `rolloutKey` is a flag to people. */
export function keysByName({ keys = [], derived = [] }: Checks): Map<string, ConfigKey> {
  const flags = new Set<unknown>(derived.filter(isRolloutKey).map(({ inputs }) => inputs[0]));
  return new Map(keys.map((key) => [key.name, flags.has(key) ? { ...key, type: 'boolean' } : key]));
}

/** Without keys, the flags inside a flat file's objects are the paths worth a row. */
function nestedFlags(config: Config, reserved: readonly string[]): string[] {
  const entries = config.entries.filter(({ name }) => !config.template && !reserved.includes(name));
  return leavesOf(config, entries)
    .filter(({ values: [{ value }] }) => typeof value === 'boolean' || isRollout(value))
    .map(({ name }) => name);
}

const usualOf = (branches: readonly Branch[]): Branch | undefined =>
  branches.find(({ condition }) => condition === undefined);

/** A name in the live config and in the draft. */
interface Sides {
  readonly name: string;
  readonly old?: Entry;
  readonly entry?: Entry;
  readonly before: readonly Branch[];
  readonly after: readonly Branch[];
  readonly text?: string;
  readonly liveText?: string;
  readonly isChanged: boolean;
}

function sidesOf({ live, config }: Drafted, name: string): Sides {
  const [old, entry] = [live.config.byName.get(name), config.byName.get(name)];
  const [before, after] = [live.config, config].map((side) => branchesAt(side, name) ?? []);
  const [text, liveText] = [textOf(usualOf(after)), textOf(usualOf(before))];
  const isChanged = text !== liveText || !ɵjson.isEqual(old?.raw, entry?.raw);
  return { name, old, entry, before, after, text, liveText, isChanged };
}

function rowsOf(
  drafted: Drafted,
  checks: Checks,
  now: number,
  isWanted: (sides: Sides) => boolean,
): ValueRow[] {
  const { live, config, failures } = drafted;
  const keys = keysByName(checks);
  const reserved = [...checks.policy.names, ...FEATURE_NAMES];
  const read = new Set(
    [...keys.keys(), ...reserved].flatMap((name) => [name, ...ɵparentsOf(name)]),
  );
  const conditions = new Map(
    config.template?.conditions.map(({ name, expression }, index) => [name, { index, expression }]),
  );
  const failed = new Map(
    failures.flatMap(({ edit, message }) =>
      'name' in edit && !edit.op.endsWith('condition') ? [[edit.name, message]] : [],
    ),
  );
  const issues = new Map(
    config.template?.issues
      .filter(({ severity }) => severity === 'error')
      .map(({ parameter, message }) => [parameter, message]),
  );
  const names = new Set([
    ...[live.config, config].flatMap(({ entries }) => entries.map(({ name }) => name)),
    ...(checks.keys ? keys.keys() : nestedFlags(config, reserved)),
    ...failed.keys(),
  ]);

  const wanted = [...names].map((name) => sidesOf(drafted, name)).filter(isWanted);
  return wanted.map(({ name, old, entry, before, after, text, liveText, isChanged }) => {
    const key = keys.get(name);
    const usual = usualOf(after);
    const editor = editorFor(
      (usualOf(before) ?? before.at(0) ?? after.at(0))?.value,
      old ?? entry,
      key,
    );
    const branches = entry ? branchRows(entry, conditions) : [];
    const refusal = after.flatMap((branch) => {
      const why = refusalOf(branch, editor, key);
      const where = branch.condition === undefined ? '' : ` under "${branch.condition}"`;
      return why === undefined ? [] : `The app would refuse the value${where}: ${why}.`;
    });
    const isPath = !entry && after.length > 0;
    const details = entry ?? old;
    return {
      name,
      group: details?.group ?? key?.group ?? (isPath ? ɵparentsOf(name)[0] : undefined),
      description: details?.description ?? key?.description,
      editor,
      text,
      liveText,
      appDefault: key && defaultOf(key),
      rollout: rolloutOf(editor.type === 'switch' && usual?.value, branches, conditions, now),
      branches,
      isParameter: !!config.template && !isPath,
      isChanged,
      isUnread: !!checks.keys && !read.has(name),
      problem: failed.get(name) ?? refusal.at(0) ?? issues.get(name),
    };
  });
}

/** A row for each name that is live, in the draft or declared by the app. */
export function valueRows(drafted: Drafted, checks: Checks, now: number): ValueRow[] {
  return rowsOf(drafted, checks, now, () => true);
}

/** The rows of the names that a draft changes. */
export function changedRows(drafted: Drafted, checks: Checks, now: number): ValueRow[] {
  return rowsOf(drafted, checks, now, ({ isChanged }) => isChanged);
}
