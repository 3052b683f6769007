import { ɵtoTime } from 'ngx-liveconfig/internal';
import { CommandError, MISUSE } from '../command';

export const TIME = 'a time such as 2030-01-31T09:00:00Z, or epoch milliseconds';

const UNITS: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

/** Epoch milliseconds, or `NaN`. Epoch seconds would read as a day in 1970, so they are refused. */
export function readTime(raw: unknown): number {
  const time = ɵtoTime(raw);
  return /^\s*\d+\s*$/.test(String(raw)) && time > 0 && time < 1e11 ? NaN : time;
}

/** The milliseconds of `30m`, `1h30m` or `90d`, or `NaN`. */
export function readDuration(text: string): number {
  if (!/^\+?(\d{1,6}(\.\d+)?[smhdw])+$/.test(text)) return NaN;
  const parts = [...text.matchAll(/([\d.]+)(\w)/g)];
  return parts.reduce((sum, [, amount, unit]) => sum + +amount * UNITS[unit] * 1000, 0);
}

/** A time after `now`, given as a time or as a duration from now, in ISO 8601. */
export function readFutureTime(text: string, what: string, now: number): string {
  const duration = readDuration(text);
  const time = isNaN(duration) ? readTime(text) : Math.round((now + duration) / 1000) * 1000;
  if (time > now) return new Date(time).toISOString();
  const problem = isNaN(time) ? 'Give' : 'That has passed. Give';
  throw new CommandError(
    MISUSE,
    `${what} is "${text}". ${problem} a duration such as 30m, 2h or 1d, or a time such as 2030-01-31T09:00:00Z.`,
  );
}
