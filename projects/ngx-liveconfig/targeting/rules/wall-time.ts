const DAY = 86_400_000;

/** What the clocks of a zone are ahead of UTC at a moment. */
function offsetAt(time: number, format: Intl.DateTimeFormat): number {
  const part = (parts: Intl.DateTimeFormatPart[], type: string): number =>
    Number(parts.find((found) => found.type === type)?.value);
  const parts = format.formatToParts(time);
  const [year, month, day, hour, minute, second] = [
    'year',
    'month',
    'day',
    'hour',
    'minute',
    'second',
  ].map((type) => part(parts, type));
  return Date.UTC(year, month - 1, day, hour, minute, second) - Math.floor(time / 1000) * 1000;
}

/**
 * The moment at which a zone's clocks show a time, given as if it were UTC. A time that occurs twice
 * is the first, and one that is skipped moves forward. `undefined` if the zone is unknown.
 */
export function fromWallTime(wall: number, timeZone: string): number | undefined {
  // Only some engines take an offset for a zone, and a template must mean the same in all.
  if (!/^[a-z]/i.test(timeZone)) return undefined;
  let format: Intl.DateTimeFormat;
  try {
    const numeric = 'numeric';
    format = new Intl.DateTimeFormat('en-US', {
      timeZone,
      hourCycle: 'h23',
      year: numeric,
      month: numeric,
      day: numeric,
      hour: numeric,
      minute: numeric,
      second: numeric,
    });
  } catch {
    return undefined;
  }
  const [before, after] = [wall - DAY, wall + DAY].map((time) => wall - offsetAt(time, format));
  return [before, after].find((time) => time + offsetAt(time, format) === wall) ?? before;
}
