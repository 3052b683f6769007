import { ConfigError } from '../model/config-error';
import { SourceSnapshot } from '../model/config-source';
import { ConfigValues, isRecord, valueAt } from '../model/json-value';
import { toBoolean } from '../keys/rollout';

const PLACES = ['toggles', 'flags', 'features', 'feature_management.feature_flags'];
const RULE_FIELD =
  /filters|conditions|strateg|rules|constraints|segments|target|allocation|rollout|percent|prerequisites|dependencies|^enabled_?for$/i;
// For whom, or when, a flag holds.
const SCOPE_FIELD =
  /^(users|user_?ids|roles|groups|audiences?|environments|schedule|expir.*|m(in|ax)_?(app_?)?version|(starts?|ends?)_?(at|date|time)?|(active|valid|enabled)_?(from|to|until))$/i;
const ON_FIELD = /^(is_?)?(active|enabled|on)$/i;
const OFF_FIELD = /^(is_?)?(archived|deleted|disabled|killed)$/i;
const DESCRIBING_FIELD =
  /^(tags|labels|categories|keywords|links|notes|comments|owners?|maintainers?|teams?|options|choices|history|variants?|telemetry|meta(_?data)?|(created|updated|modified)_?by)$/i;
const MAX_ISSUES = 20;

/** Tools write empty lists of rules, and say how to combine them even then. */
function hasContent(value: unknown, depth = 0): boolean {
  if (!value || typeof value !== 'object') return value === 0 || !!value;
  if (Array.isArray(value) || depth > 1) return Object.keys(value).length > 0;
  return Object.entries(value).some(
    ([name, part]) => !/^requirement_?type$/i.test(name) && hasContent(part, depth + 1),
  );
}

function isRule(field: string, value: unknown): boolean {
  return RULE_FIELD.test(field) && hasContent(value);
}

/** Whether a field may keep a flag off for someone. Homemade files have many names for that. */
function narrows(field: string, value: unknown): boolean {
  const isScope = (name: string, part: unknown): boolean =>
    SCOPE_FIELD.test(name) ? hasContent(part, 2) : isRule(name, part);
  if (DESCRIBING_FIELD.test(field)) return false;
  if (ON_FIELD.test(field)) return value === false;
  if (OFF_FIELD.test(field)) return value === true;
  // Any other list is most likely one of those who get the flag.
  if (Array.isArray(value)) return value.length > 0;
  const parts = Object.entries(isRecord(value) ? value : {});
  return isScope(field, value) || parts.some(([name, part]) => isScope(name, part));
}

/** An export of Unleash has the strategies beside the list. */
function namesWithStrategies(body: unknown): Set<unknown> {
  const strategies = isRecord(body) ? body['featureStrategies'] : [];
  return new Set([strategies].flat().map((one) => isRecord(one) && one['featureName']));
}

function nameOf({ key, name, id }: ConfigValues): string | undefined {
  const names = [key, name, id].filter((one): one is string => typeof one === 'string' && !!one);
  // Beside an id or a key, a name with spaces is a title for people.
  return names.find((one) => !one.includes(' ')) ?? names[0];
}

/** Throws what keeps the entry from having a value. */
function valueOf({ enabled, value, rollout_percentage, ...others }: ConfigValues): unknown {
  const isOff = enabled !== undefined && enabled !== null && !toBoolean(enabled);
  const mayBeOn = !isOff && value !== false;
  const [rule] =
    Object.entries(others).find((field) => isRule(...field) || (mayBeOn && narrows(...field))) ??
    [];
  if (rule) throw new Error(`its field "${rule.slice(0, 40)}" is not evaluated here`);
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
  const ruled = namesWithStrategies(body);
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
      values.set(name, valueOf({ ...(entry as ConfigValues), featureStrategies: ruled.has(name) }));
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
