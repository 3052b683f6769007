import { messageOf } from '../model/config-error';
import { ConfigValues, isRecord, own, toJsonValue } from '../model/json-value';
import { parseJson } from '../model/read-json';
import { runsCode, schemeOf, toTime } from '../keys/format-keys';
import { toBoolean } from '../keys/rollout';
import { isVersion } from './compare-versions';
import { LocalizedText } from './localized-text';

/**
 * The fields of an update policy, once read. Times are epoch milliseconds. A raw policy may give
 * them so too, or as ISO 8601.
 */
export interface UpdatePolicy {
  readonly min_version?: string;
  readonly latest_version?: string;
  readonly blocked_versions?: readonly string[];
  readonly force_update_after?: number;
  readonly force_update_title?: LocalizedText;
  readonly force_update_message?: LocalizedText;
  readonly optional_update_title?: LocalizedText;
  readonly optional_update_message?: LocalizedText;
  readonly patch_notes?: LocalizedText;
  readonly patch_notes_format?: 'text' | 'html';
  readonly maintenance_mode?: boolean;
  readonly maintenance_title?: LocalizedText;
  readonly maintenance_message?: LocalizedText;
  readonly maintenance_start?: number;
  readonly maintenance_end?: number;
  readonly maintenance_expected_end?: number;
  readonly maintenance_notice?: LocalizedText;
  readonly maintenance_notice_start?: number;
  readonly store_urls?: Readonly<Record<string, string>>;
}

/** A part of a policy that was ignored. */
export interface PolicyIssue {
  /** Such as `min_version` or `platforms.ios.min_version`. Empty for the policy as a whole. */
  readonly field: string;
  readonly message: string;
}

type Report = (field: string, problem: string, effect?: string) => void;
/** Gives the value, or throws the cure. */
type Reader<T> = (raw: unknown) => T;
type Readers = {
  readonly [F in Exclude<keyof UpdatePolicy, 'blocked_versions' | 'store_urls'>]-?: Reader<
    UpdatePolicy[F]
  >;
};

/** Whether a link may be opened as a store page: absolute, and unable to run code or read files. */
export function isStoreUrl(url: unknown): url is string {
  const scheme = typeof url === 'string' && schemeOf(url);
  return !!scheme && !runsCode(scheme) && scheme !== 'file';
}

function readVersion(raw: unknown): string {
  if (typeof raw === 'number' && !Number.isInteger(raw)) {
    throw new Error(
      `a number is ambiguous, since 1.10 and 1.1 are the same one; write it as text, in quotes`,
    );
  }
  const text = typeof raw === 'number' ? String(raw) : raw;
  if (!isVersion(text)) throw new Error('expected a version such as "2.1.0"');
  return text.trim();
}

function readTime(raw: unknown): number {
  const time = toTime(raw);
  // Epoch seconds would read as a day in 1970, and so make every deadline pass at once.
  // Microseconds would read as a time past the year 9999, which never comes.
  // A date in digits alone, as 203001310900, would read as one in 1976 or 2613.
  if (!(time > 1e11 && time < 2.6e14) || /^20\d{10}(\d\d)?$/.test(String(time)))
    throw new Error('expected a time such as "2030-01-31T09:00:00Z", or epoch milliseconds');
  return time;
}

function readText(raw: unknown): LocalizedText {
  if (typeof raw === 'string') return raw;
  const entries = isRecord(raw) && Object.entries(raw).filter(([tag]) => tag !== '__proto__');
  if (!entries || entries.some(([, text]) => typeof text !== 'string'))
    throw new Error('expected text, or a map from language to text');
  return Object.fromEntries(entries) as LocalizedText;
}

function readFormat(raw: unknown): 'text' | 'html' {
  const format = typeof raw === 'string' && raw.trim().toLowerCase();
  if (format !== 'text' && format !== 'html') throw new Error('expected "text" or "html"');
  return format;
}

function readStoreUrl(raw: unknown): string {
  if (!isStoreUrl(raw))
    throw new Error('expected an absolute URL with a scheme that cannot run code');
  return raw;
}

const READERS: Readers = {
  min_version: readVersion,
  latest_version: readVersion,
  force_update_after: readTime,
  force_update_title: readText,
  force_update_message: readText,
  optional_update_title: readText,
  optional_update_message: readText,
  patch_notes: readText,
  patch_notes_format: readFormat,
  maintenance_mode: toBoolean,
  maintenance_title: readText,
  maintenance_message: readText,
  maintenance_start: readTime,
  maintenance_end: readTime,
  maintenance_expected_end: readTime,
  maintenance_notice: readText,
  maintenance_notice_start: readTime,
};

/** Ignoring one of these would close the app when the operator may have meant it to be open. */
const KEEPS_OPEN: ConfigValues = {
  maintenance_mode: false,
  maintenance_start: Infinity,
  maintenance_end: -Infinity,
};

const STAYS_OPEN = 'Until it can be read, the app stays open';

/** Flat keys in Firebase carry lists and maps as JSON text. */
function unwrap(raw: unknown): unknown {
  try {
    return typeof raw === 'string' && /^\s*[[{]/.test(raw) ? toJsonValue(JSON.parse(raw)) : raw;
  } catch {
    return raw;
  }
}

function isBlank(raw: unknown): boolean {
  return raw === null || raw === undefined || (typeof raw === 'string' && !raw.trim());
}

/** The field that a name differs from only in case or separators, or says in other words. */
function meantField(name: string): string | undefined {
  const fold = (text: string): string =>
    text
      .toLowerCase()
      .replace(/[\s_.-]/g, '')
      .replace(/(start|end)s?(at|time|date)?$/, '$1')
      .replace(/until$/, 'end');
  const known = [...Object.keys(READERS), 'blocked_versions', 'store_urls', 'platforms'];
  return known.find((field) => field !== name && fold(field) === fold(name));
}

function readFields(fields: ConfigValues, report: Report): UpdatePolicy {
  const policy: Record<string, unknown> = {};
  const parse = <T>(field: string, read: Reader<T>, raw: unknown): T[] => {
    try {
      return [read(raw)];
    } catch (error) {
      report(field, `cannot be ${JSON.stringify(raw)?.slice(0, 80)}: ${messageOf(error)}`);
      return [];
    }
  };

  for (const [field, given] of Object.entries(fields)) {
    const raw = unwrap(given);
    const read = own<Reader<unknown>>(READERS, field);
    if (!read && field !== 'blocked_versions' && field !== 'store_urls') {
      const meant = meantField(field);
      if (!meant) continue;
      const mayOpen = meant in KEEPS_OPEN && !isBlank(raw);
      const effect = mayOpen ? 'Until then it can only keep the app open' : undefined;
      report(field, `is no field; write "${meant}"`, effect);
      if (mayOpen && !(meant in fields)) {
        const value = own(readFields({ [meant]: given }, () => undefined) as ConfigValues, meant);
        if (value !== true) policy[meant] = value;
      }
      continue;
    }
    if (isBlank(raw)) {
      // Kept as undefined, so that a platform can switch off what the policy sets for all.
      policy[field] = undefined;
    } else if (read) {
      // Text that merely looks like a JSON array is still text.
      const [value] = parse(field, read, Array.isArray(raw) ? given : raw);
      if (value !== undefined) policy[field] = value;
      else if (field in KEEPS_OPEN) policy[field] = KEEPS_OPEN[field];
    } else if (field === 'blocked_versions') {
      const items: unknown[] = typeof raw === 'string' ? raw.split(',') : [raw].flat();
      policy[field] = items.flatMap((item) =>
        isBlank(item) ? [] : parse(field, readVersion, item),
      );
    } else if (isRecord(raw)) {
      policy[field] = Object.fromEntries(
        Object.entries(raw).flatMap(([platform, link]) =>
          isBlank(link)
            ? []
            : parse(`${field}.${platform}`, readStoreUrl, link).map((valid) => [platform, valid]),
        ),
      );
    } else {
      report(field, 'must be a map from platform to URL');
    }
  }
  return policy;
}

/** The policy as an object, or `undefined` if there is none. Throws if it is something else. */
export function toPolicyObject(raw: unknown): ConfigValues | undefined {
  const value = typeof raw === 'string' && !isBlank(raw) ? parseJson(raw) : raw;
  if (isBlank(value)) return undefined;
  if (!isRecord(value)) throw new Error('expected an object');
  // JSON inside a text has not met the limit on nesting yet.
  return toJsonValue(value) as ConfigValues;
}

/** Reads each field on its own, with those of `platform` laid over the common ones. */
export function readUpdatePolicy(
  raw: unknown,
  platform: string,
): { readonly policy?: UpdatePolicy; readonly issues: readonly PolicyIssue[] } {
  const issues: PolicyIssue[] = [];
  const reportUnder =
    (prefix: string): Report =>
    (field, problem, effect = field === 'maintenance_end' ? STAYS_OPEN : 'It is ignored') =>
      issues.push({ field: prefix + field, message: `"${prefix + field}" ${problem}. ${effect}.` });

  let fields: ConfigValues | undefined;
  try {
    fields = toPolicyObject(raw);
  } catch (error) {
    issues.push({ field: '', message: `The update policy is unreadable (${messageOf(error)}).` });
  }
  if (!fields) return { issues };

  const common = readFields(fields, reportUnder(''));
  const platforms = unwrap(own(fields, 'platforms')) ?? {};
  const overrides = isRecord(platforms) ? (own(platforms, platform) ?? {}) : platforms;
  if (!isRecord(overrides)) reportUnder('')('platforms', 'must be a map from platform to fields');
  const specific = isRecord(overrides)
    ? readFields(overrides, reportUnder(`platforms.${platform}.`))
    : {};
  return { policy: { ...common, ...specific }, issues };
}
