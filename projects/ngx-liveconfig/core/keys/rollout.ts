import { assertWithin, reject } from './config-key';
import { sha256 } from './sha256';

/** Reads `true/false`, `1/0`, `yes/no`, `y/n`, `on/off` and `t/f`, trimmed, in any case. */
export function toBoolean(raw: unknown): boolean {
  const text = typeof raw === 'object' ? '' : String(raw).trim();
  if (/^(true|1|yes|y|on|t)$/i.test(text)) return true;
  return /^(false|0|no|n|off|f)$/i.test(text) ? false : reject('true or false');
}

/** The percentage of users for whom a boolean, or `{ enabled, rollout_percentage }`, is on. */
export function toShare(raw: unknown): number {
  const value: unknown = typeof raw === 'string' && /^\s*\{/.test(raw) ? JSON.parse(raw) : raw;
  if (typeof value !== 'object') return toBoolean(value) ? 100 : 0;
  const { enabled, rollout_percentage: given = 100 } = value as Record<string, unknown>;
  // A misspelt percentage, or a rule of another tool, must not read as "everyone".
  const unknown = Object.keys(value!).find((name) =>
    /^(?!rollout_percentage$).*(percent|rollout|filter|condition|strateg|rule)/i.test(name),
  );
  if (unknown) reject(`"rollout_percentage", not "${unknown}"`);
  if (!toBoolean(enabled)) return 0;
  const share = typeof given === 'string' && given.trim() ? +given : given;
  if (typeof share !== 'number' || isNaN(share)) return reject('a percentage');
  assertWithin(share, 0, 100, ' percent');
  return share;
}

/** Where a user stands for a flag, from 0 up to 100, by the method of Firebase's server SDKs. */
export function percentileOf(name: string, id: string): number {
  // In halves of a word, so that no product outgrows a double.
  const shift = (rest: number, half: number): number => (rest * 65_536 + half) % 1e8;
  const words = sha256(`${name}.${id}`);
  return words.reduce((rest, word) => shift(shift(rest, word >>> 16), word & 0xffff), 0) / 1e6;
}
