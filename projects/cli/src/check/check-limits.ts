import { count, Finding, quote } from '../finding';
import { Config, valueAt } from '../input/read-config';
import { Path } from '../input/source-text';

const MAX_NAME_LENGTH = 256;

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
  for (const [noun, field, amount, limit] of [
    ['parameter', 'parameters', entries.length, 3000],
    ['condition', 'conditions', template?.conditions.length ?? 0, 2000],
    ['group', 'parameterGroups', groups.length, 1000],
  ] as const) {
    if (amount <= limit) continue;
    const message = `Firebase takes ${count(limit, noun)}, and this has ${amount.toLocaleString('en')}.`;
    yield warn([field], message, 'Remove some');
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
