import { ConfigKey } from 'ngx-liveconfig/core';
import { ɵparentsOf } from 'ngx-liveconfig/internal';
import { Finding, Problem, quote } from '../finding';
import { Config, Entry } from '../input/read-config';
import { branchesAt, fieldsOf } from '../keys/key-paths';
import { inputOf, refusalBy } from '../keys/key-refusal';
import { closest } from '../suggest';

/** The devtools and the error messages read these names without a key of the app's. */
export const FEATURE_NAMES = ['config_categories', 'error_messages'];

function* checkValues(config: Config, key: ConfigKey): Generator<Finding> {
  for (const branch of branchesAt(config, key.name) ?? []) {
    const refusal = refusalBy(key, branch);
    if (refusal === undefined) continue;
    const { path, condition, variant } = branch;
    const where =
      (condition === undefined ? '' : ` under "${condition}"`) +
      (variant === undefined ? '' : ` in variant "${variant}"`);
    yield config.document.find(path, {
      severity: 'error',
      code: 'invalid-value',
      message: `"${key.name}"${where} cannot be ${quote(inputOf(key, branch))}: ${refusal}.`,
      cure: 'Mend the value or the key; the app would ignore this value.',
    });
  }
}

/** The names that no key reads. An object that a path leads into is looked at field by field. */
export function unreadIn(entries: readonly Entry[], declared: ReadonlySet<string>): Entry[] {
  const parents = new Set([...declared].flatMap(ɵparentsOf));
  const unread = (entry: Entry): Entry[] =>
    declared.has(entry.name)
      ? []
      : parents.has(entry.name)
        ? fieldsOf(entry).flatMap(unread)
        : [entry];
  return entries.flatMap(unread);
}

/** Checks every value against the app's keys, and compares the names. `reserved` need no key. */
export function* checkKeys(
  config: Config,
  keys: readonly ConfigKey[],
  reserved: readonly string[],
): Generator<Finding> {
  const { document, template } = config;
  for (const key of keys) yield* checkValues(config, key);

  const declared = new Set([...keys.map(({ name }) => name), ...reserved, ...FEATURE_NAMES]);
  const unset = new Set([...declared].filter((name) => !branchesAt(config, name)));
  for (const { name, path } of unreadIn(config.entries, declared)) {
    const meant = closest(name, unset);
    const problem: Problem = meant
      ? {
          severity: 'error',
          code: 'misspelt-name',
          message: `No key is named "${name}", and "${meant}" has no value.`,
          cure: `Rename it to "${meant}". If both are meant, add "${meant}" too.`,
        }
      : {
          severity: 'warning',
          code: 'undeclared-name',
          message: `No key is named "${name}".`,
          cure: 'Declare a key for it, or remove it once no released app reads it.',
        };
    if (meant) unset.delete(meant);
    yield document.find(path, problem, 'name');
  }

  for (const name of new Set(keys.map((key) => key.name).filter((name) => unset.has(name)))) {
    yield document.find(template ? ['parameters'] : [], {
      severity: 'warning',
      code: 'missing-name',
      message: `The key "${name}" has no value here, so the app uses its default.`,
      cure: `Add "${name}", or remove the key.`,
    });
  }
}
