import { assertWithin, reject } from './config-key';
import { sha256 } from './sha256';

// A misspelt percentage, or a rule of another tool, must not read as "everyone".
const OTHER_RULE =
  /^(?!rollout_percentage$).*(percent|rollout|filter|condition|strateg|rule|targeting|segment|constraint|audience|users|roles|from$|until$)|^only|^(start|end)s?_?(at|date|time)/i;

/** Reads `true/false`, `1/0`, `yes/no`, `y/n`, `on/off` and `t/f`, trimmed, in any case. */
export function toBoolean(raw: unknown): boolean {
  const text = typeof raw === 'object' ? '' : String(raw).trim();
  if (/^(true|1|yes|y|on|t)$/i.test(text)) return true;
  return /^(false|0|no|n|off|f)$/i.test(text) ? false : reject('true or false');
}

/** A percentage of users, and the time from which it holds. The one to begin with has no time. */
export type Step = readonly [share: number, at?: number];

/** Whether the step of a ramp at this time is in force. */
export type HasCome = (at: number) => boolean;

function toPercentage(given: unknown, expected: string): number {
  const share = typeof given === 'string' && given.trim() ? +given : given;
  if (typeof share !== 'number' || isNaN(share)) return reject(expected);
  assertWithin(share, 0, 100, ' percent');
  return share;
}

function toStep(step: Record<string, unknown> | null): Step {
  // Stricter than a date key: seconds taken for milliseconds would turn the flag on for everyone.
  const [text = '', day] =
    /^(\d{4}-\d\d-\d\d)T[\d:.]+(Z|[+-]\d\d:\d\d)$/.exec(step?.['at'] as string) ?? [];
  const at = Date.parse(text);
  // Engines roll 30 February over into March.
  if (isNaN(at) || !new Date(day).toJSON()?.startsWith(day))
    reject('an "at" like "2030-01-31T10:00Z" in each step of "ramp"');
  return [toPercentage(step!['percentage'], 'a "percentage" in each step of "ramp"'), at];
}

/** Reads a boolean, or `{ enabled, rollout_percentage, ramp }`. */
export function toSteps(raw: unknown): Step[] {
  const value: unknown = typeof raw === 'string' && /^\s*\{/.test(raw) ? JSON.parse(raw) : raw;
  if (typeof value !== 'object') return [[toBoolean(value) ? 100 : 0]];
  const fields = value as Record<string, unknown>;
  // Without a share to begin with, apps that know no ramps would give the feature to everyone.
  const { enabled, ramp, rollout_percentage: first = ramp ? null : 100 } = fields;
  if (!toBoolean(enabled)) return [[0]];
  const unknown = Object.keys(fields).find((name) => OTHER_RULE.test(name));
  if (unknown) reject(`"rollout_percentage", not "${unknown}"`);
  const steps = ramp ?? [];
  if (!Array.isArray(steps)) return reject('a list of steps in "ramp"');
  return [[toPercentage(first, 'a percentage in "rollout_percentage"')], ...steps.map(toStep)];
}

/** The percentage of users for whom a flag is on. Without `hasCome`, a ramp has not begun. */
export function toShare(raw: unknown, hasCome?: HasCome): number {
  return toSteps(raw).reduce(
    (most, [share, at]) => (at === undefined || hasCome?.(at) ? Math.max(most, share) : most),
    0,
  );
}

/** Where a user stands for a flag, from 0 up to 100, by the method of Firebase's server SDKs. */
export function percentileOf(name: string, id: string): number {
  // In halves of a word, so that no product outgrows a double.
  const shift = (rest: number, half: number): number => (rest * 65_536 + half) % 1e8;
  const words = sha256(`${name}.${id}`);
  return words.reduce((rest, word) => shift(shift(rest, word >>> 16), word & 0xffff), 0) / 1e6;
}
