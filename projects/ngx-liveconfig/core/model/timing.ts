const FIRST_BACKOFF = 12_000;
const MAX_BACKOFF = 300_000;

/** How long to wait after some failures in a row: 6 to 12 seconds at first, doubling to 5 minutes. */
export function backoffDelay(failures: number, random: number): number {
  return Math.min(FIRST_BACKOFF * 2 ** (failures - 1), MAX_BACKOFF) * (0.5 + random / 2);
}

/** What is left of a period. A start in the future means that the clock moved, which ends it. */
export function timeLeft(since: number | undefined, duration: number, now: number): number {
  return since !== undefined && since <= now ? Math.max(duration - (now - since), 0) : 0;
}

/** Whether a stored time comes after another. One in the future says nothing: the clock moved. */
export function isLater(time: number | undefined, other: number, now: number): boolean {
  return time! > other && time! <= now;
}
