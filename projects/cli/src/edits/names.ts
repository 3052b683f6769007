import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { FEATURE_NAMES } from '../check/check-keys';
import { CommandError, FINDINGS, MISUSE } from '../command';
import { isRollout } from '../keys/rollouts';
import { closest, suggest } from '../suggest';
import { App } from './app';
import { Content } from './content';
import { hasName, valuesOf } from './values';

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

/** Refuses a new name that is likely a slip, since setting it would change nothing for the app. */
export function assertMeant(content: Content, name: string, { keys, policy, force }: App): void {
  if (!name.trim()) throw new CommandError(MISUSE, 'The name is empty.');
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
