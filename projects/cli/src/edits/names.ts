import { ConfigValues, flagList } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { FEATURE_NAMES } from '../check/check-keys';
import { CommandError, FINDINGS, MISUSE } from '../command';
import { isRollout } from '../keys/rollouts';
import { closest, suggest } from '../suggest';
import { App } from './app';
import { Content } from './content';
import { hasName, valuesOf } from './values';

const LIST_FIELD = /^(toggles|flags|features|feature_management|version|\$schema)$/;

/** The names, and the paths into those that are objects. */
function pathsIn(values: ConfigValues): string[] {
  return Object.entries(values).flatMap(([name, value]) => [
    name,
    ...(ɵjson.isRecord(value) && !isRollout(value) ? pathsIn(value) : []).map(
      (path) => `${name}.${path}`,
    ),
  ]);
}

/** `plan_a` and `plan_b` are two names. */
function areSiblings(...names: [string, string]): boolean {
  const [a, b] = names.map((name) => /^(.+[_.-])[a-z]$|^(.*[a-z])[A-Z]$/.exec(name));
  return !!a && !!b && (a[1] ?? a[2]) === (b[1] ?? b[2]);
}

function listedNames({ body }: Content): string[] {
  try {
    return Object.keys(flagList(body).values);
  } catch {
    return [];
  }
}

/** A list of flags passes for a flat config, but its apps read no name that is added beside the list. */
export function assertNoList(content: Content, names: readonly string[], app: App): void {
  if (content.kind !== 'flat' || app.force || names.some((name) => hasName(content, name))) return;
  const listed = listedNames(content);
  const present = Object.keys(content.body as ConfigValues);
  const isData = app.keys?.some(({ name }) => name !== 'version' && LIST_FIELD.test(name));
  const isOnlyList = present.every((name) => LIST_FIELD.test(name));
  if (!listed.length || isData || !(isOnlyList || names.some((name) => listed.includes(name))))
    return;
  throw new CommandError(
    FINDINGS,
    `The live config looks like a list of flags, whose apps would not read "${names[0]}" beside the list. If they use flagList, give --as flag-list. If not, give --force.`,
  );
}

/** Refuses a new name that is likely a slip, since setting it would change nothing for the app. */
export function assertMeant(content: Content, name: string, app: App): void {
  const { keys, policy, force } = app;
  if (!name.trim()) throw new CommandError(MISUSE, 'The name is empty.');
  assertNoList(content, [name], app);
  const declared = [...(keys ?? []).map((key) => key.name), ...policy.names, ...FEATURE_NAMES];
  if (force || declared.includes(name) || hasName(content, name)) return;
  const known = [...declared, ...pathsIn(valuesOf(content))];
  const meant = closest(
    name,
    known.filter((other) => !areSiblings(name, other)),
  );
  if (meant === undefined) return;
  throw new CommandError(
    FINDINGS,
    `There is no "${name}". Did you mean "${meant}"? To add it as a new name, give --force.`,
  );
}

export function assertPresent(content: Content, name: string): void {
  if (hasName(content, name)) return;
  const near = suggest(name, pathsIn(valuesOf(content)));
  throw new CommandError(FINDINGS, `The live config has no "${name}".${near}`);
}
