import { ConfigKey, ConfigValues, flagList } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { Finding } from '../finding';
import { appReader, splitCure } from '../input/app-reader';
import { Config } from '../input/read-config';

type Diagnosis = ReturnType<typeof appReader.diagnose>;

/** What an app that has these names in use says when the values arrive. */
export function diagnose(
  values: ConfigValues,
  names: readonly string[],
  reserved: readonly string[] = [],
): Diagnosis {
  const isMissing = (name: string): boolean => ɵjson.valueAt(values, name) === undefined;
  const missing = names.filter(isMissing);
  const hasAny = missing.length < names.length || !reserved.every(isMissing);
  return appReader.diagnose({ values, missing, hasAny, hadAny: true, valueAt: ɵjson.valueAt });
}

/** Without the app's keys, the flags of a list that `flagList` reads stand in for them. */
function listedFlags({ document, isKindGuessed }: Config): string[] {
  try {
    return isKindGuessed ? Object.keys(flagList(document.values).values) : [];
  } catch {
    return [];
  }
}

/** Every name that some user gets a value for. */
function valuesOf({ document, template, entries }: Config): ConfigValues {
  if (!template) return document.values;
  return Object.fromEntries(
    entries.flatMap(({ name, values }) => values.slice(0, 1).map(({ value }) => [name, value])),
  );
}

/** The option that tells the command that the app does read this file. */
function optionFor(cure: string, hasKeys: boolean): string {
  if (cure.includes('pick: flagList')) return ' If the app does, give --as flag-list.';
  if (cure.includes('templateSource')) return ' If the app does, give --as template.';
  return hasKeys ? '' : ' If the app has keys of these names, check it with --keys.';
}

/** The app's own diagnosis of a file that parses but does not fit. `reserved` need no key. */
export function checkFit(
  config: Config,
  keys?: readonly ConfigKey[],
  reserved: readonly string[] = [],
): Finding[] {
  const values = valuesOf(config);
  const guessed = keys || config.kind !== 'flat' ? [] : listedFlags(config);
  const names = keys ? [...new Set(keys.map(({ name }) => name))] : guessed;
  const { messages, isRefused } = diagnose(values, names, reserved);
  return messages.map((text) => {
    const { message, cure } = splitCure(text, 'Check the names.');
    return config.document.find([], {
      severity: isRefused && !guessed.length ? 'error' : 'warning',
      code: 'unfit',
      message,
      cure: cure + optionFor(cure, !!keys),
    });
  });
}

/** For commands that cannot be given the keys, which might show that the file fits after all. */
export function doubtFit(config: Config): Finding[] {
  return checkFit(config).map((finding) => ({ ...finding, severity: 'warning' }));
}
