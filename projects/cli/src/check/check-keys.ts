import { ConfigKey } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { Finding, Problem, quote } from '../finding';
import { Config, Entry } from '../input/read-config';
import { closest } from '../suggest';

/** The devtools and the error messages read these names without a key of the app's. */
export const FEATURE_NAMES = ['config_categories', 'error_messages'];

function* checkValues({ document }: Config, entry: Entry, key: ConfigKey): Generator<Finding> {
  for (const { value, path, condition, variant } of entry.values) {
    try {
      key.decode(value);
    } catch (error) {
      const branch =
        (condition === undefined ? '' : ` under "${condition}"`) +
        (variant === undefined ? '' : ` in variant "${variant}"`);
      yield document.find(path, {
        severity: 'error',
        code: 'invalid-value',
        message: `"${key.name}"${branch} cannot be ${quote(value)}: ${ɵjson.messageOf(error)}.`,
        cure: 'Mend the value or the key; the app would ignore this value.',
      });
    }
  }
}

/** Checks every value against the app's keys, and compares the names. `reserved` need no key. */
export function* checkKeys(
  config: Config,
  keys: readonly ConfigKey[],
  reserved: readonly string[],
): Generator<Finding> {
  const { document, template } = config;
  const entries = new Map(config.entries.map((entry) => [entry.name, entry]));
  for (const key of keys) {
    const entry = entries.get(key.name);
    if (entry) yield* checkValues(config, entry, key);
  }

  const declared = new Set([...keys.map(({ name }) => name), ...reserved, ...FEATURE_NAMES]);
  const unset = new Set([...declared].filter((name) => !entries.has(name)));
  for (const { name, path } of config.entries.filter((entry) => !declared.has(entry.name))) {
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
