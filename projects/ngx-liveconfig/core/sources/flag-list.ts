import { ConfigError } from '../model/config-error';
import { SourceSnapshot } from '../model/config-source';
import { ConfigValues, isRecord, valueAt } from '../model/json-value';
import { toBoolean } from '../keys/rollout';

const PLACES = ['toggles', 'flags', 'features', 'feature_management.feature_flags'];
const RULE_FIELD =
  /filters|conditions|strateg|rules|constraints|segments|target|allocation|rollout|percent|prerequisites|dependencies|^enabled_?for$/i;
const MAX_ISSUES = 20;

/** Tools write empty lists of rules, and say how to combine them even then. */
function hasContent(value: unknown, depth = 0): boolean {
  if (!value || typeof value !== 'object') return value === 0 || !!value;
  if (Array.isArray(value) || depth > 1) return Object.keys(value).length > 0;
  return Object.entries(value).some(
    ([name, part]) => !/^requirement_?type$/i.test(name) && hasContent(part, depth + 1),
  );
}

function nameOf({ key, name, id }: ConfigValues): string | undefined {
  const names = [key, name, id].filter((one): one is string => typeof one === 'string' && !!one);
  // Beside an id or a key, a name with spaces is a title for people.
  return names.find((one) => !one.includes(' ')) ?? names[0];
}

/** Throws what keeps the entry from having a value. */
function valueOf({ enabled, value, rollout_percentage, ...others }: ConfigValues): unknown {
  const rule = Object.keys(others).find(
    (field) => RULE_FIELD.test(field) && hasContent(others[field]),
  );
  if (rule) throw new Error(`its "${rule.slice(0, 40)}" are not evaluated here`);
  const isOff = enabled !== undefined && enabled !== null && !toBoolean(enabled);
  if (value === undefined || value === null || typeof value === 'boolean') {
    const flag = isOff ? false : (value ?? enabled);
    if (flag === undefined && value !== null)
      throw new Error('it has neither "enabled" nor "value"');
    return rollout_percentage === undefined ? flag : { enabled: flag, rollout_percentage };
  }
  if (isOff) throw new Error('it has a value but is not enabled');
  if (rollout_percentage !== undefined) throw new Error('only a boolean takes a percentage');
  return value;
}

/**
 * A `pick` for {@link httpSource} that reads a list of `{ name | id | key, enabled | value }`, at the
 * top level or under `toggles`, `flags`, `features` or `feature_management.feature_flags`. A flag
 * with filters, conditions or strategies keeps its default, and is reported.
 */
export function flagList(body: unknown): SourceSnapshot {
  const lists = isRecord(body) ? PLACES.map((place) => valueAt(body, place)) : [body];
  const entries: unknown[] = lists.filter(Array.isArray).flat();
  if (!lists.some(Array.isArray)) {
    const message = `flagList found no list at the top level or under ${PLACES.join(', ')}.`;
    throw new ConfigError('invalid-payload', message);
  }
  const values = new Map<string, unknown>();
  const issues: string[] = [];
  for (const [index, entry] of entries.entries()) {
    const name = isRecord(entry) ? nameOf(entry) : undefined;
    if (name === undefined) {
      issues.push(`Entry ${index + 1} of the list of flags has no "name", "id" or "key".`);
      continue;
    }
    const quoted = JSON.stringify(name.slice(0, 80));
    if (values.has(name)) issues.push(`${quoted} appears twice, and only the last counts.`);
    try {
      values.set(name, valueOf(entry as ConfigValues));
    } catch (error) {
      values.set(name, undefined);
      issues.push(`The flag ${quoted} keeps its default: ${(error as Error).message}.`);
    }
  }
  const rest = issues.splice(MAX_ISSUES).length;
  if (rest) issues.push(`${rest} more flags of the list have such issues.`);
  return {
    values: Object.fromEntries([...values].filter(([, value]) => value !== undefined)),
    ...(issues.length > 0 && { meta: { issues } }),
  };
}
