import { Finding, quote } from '../finding';
import { Config, Entry, valueAt } from '../input/read-config';
import { Path } from '../input/source-text';

const MAX_NAME_LENGTH = 256;
const SURROGATE_PAIR = /[\ud800-\udbff][\udc00-\udfff]/g;
const RUNNING_FORMS = [
  ['rolloutValue', 'rolloutId'],
  ['experimentValue', 'experimentId'],
];

/** The characters of a value as Firebase would hold it, which is as text. */
function lengthOf(value: unknown = ''): number {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return text.replace(SURROGATE_PAIR, '.').length;
}

/** One rollout or experiment may set several parameters. */
function countRunning(entries: readonly Entry[]): number {
  const ids = new Set<string>();
  for (const { name, raw } of entries) {
    if (!raw) continue;
    for (const value of [raw['defaultValue'], ...Object.values(raw['conditionalValues'] ?? {})]) {
      for (const [field, idField] of RUNNING_FORMS) {
        const running = valueAt(value, [field]);
        if (running) ids.add(`${field} ${quote(valueAt(running, [idField]) || name, Infinity)}`);
      }
    }
  }
  return ids.size;
}

/** Firebase's limits. They are warnings, since the library works past them. */
export function* checkLimits({ document, template, entries }: Config): Generator<Finding> {
  const warn = (path: Path, message: string, cure: string): Finding =>
    document.find(
      path,
      {
        severity: 'warning',
        code: 'firebase-limit',
        message,
        cure: `${cure}, or give --no-limits if you do not use Firebase.`,
      },
      'name',
    );

  const groups = template ? Object.keys(valueAt(document.values, ['parameterGroups']) ?? {}) : [];
  let characters = 0;
  for (const { values } of entries) for (const { value } of values) characters += lengthOf(value);
  const parameters = template ? ['parameters'] : [];
  const description = ['version', 'description'];
  const measures: (readonly [
    what: string,
    path: Path,
    amount: number,
    limit: number,
    cure: string,
  ])[] = [
    ['parameters', parameters, entries.length, 3000, 'Remove some'],
    ['conditions', ['conditions'], template?.conditions.length ?? 0, 2000, 'Remove some'],
    ['groups', ['parameterGroups'], groups.length, 1000, 'Remove some'],
    ['characters of values in all', parameters, characters, 1_000_000, 'Shorten some'],
    ['running rollouts and experiments', parameters, countRunning(entries), 24, 'End some'],
    [
      "characters in a version's description",
      description,
      template ? lengthOf(valueAt(document.values, description)) : 0,
      1024,
      'Shorten it',
    ],
    ...groups.map(
      (group) =>
        [
          "characters in a group's name",
          ['parameterGroups', group],
          lengthOf(group),
          MAX_NAME_LENGTH,
          'Shorten it',
        ] as const,
    ),
  ];
  for (const [what, path, amount, limit, cure] of measures) {
    if (amount <= limit) continue;
    const [taken, had] = [limit, amount].map((number) => number.toLocaleString('en'));
    yield warn(path, `Firebase takes ${taken} ${what}, and this has ${had}.`, cure);
  }

  for (const { name, path } of entries) {
    const cure = !/^[A-Za-z_]\w*$/.test(name)
      ? 'Use A to Z, digits and "_", with no digit first'
      : name.length > MAX_NAME_LENGTH
        ? `Shorten it to ${MAX_NAME_LENGTH} characters`
        : name in Object.prototype && 'Use a name that JavaScript objects do not have already';
    if (cure) yield warn(path, `Firebase would refuse the name ${quote(name)}.`, cure);
  }
}
