import { ConfigKey } from 'ngx-liveconfig/core';
import { ɵnextStepOf, ɵshareOf } from 'ngx-liveconfig/internal';

/** A flag that not all users get, but some do or will. */
export interface Share {
  readonly percentage: number;
  /** The next step of its ramp. */
  readonly next?: ReturnType<typeof ɵnextStepOf>;
}

/** The share of users who get a flag, unless that is all of them, or none for good. */
export function partialShare(
  key: ConfigKey | undefined,
  raw: unknown,
  hasCome: (at: number) => boolean,
): Share | undefined {
  const percentage = key?.type === 'boolean' ? ɵshareOf(raw, hasCome) : undefined;
  if (percentage === undefined) return undefined;
  const next = ɵnextStepOf(raw, hasCome);
  return percentage % 100 || next ? { percentage, next } : undefined;
}

/** Why a flag with such a share is on or off for one user. */
export function shareReason(share: Share | undefined, isOn: unknown): string | undefined {
  if (!share) return undefined;
  const { percentage, next } = share;
  const from = next && new Date(next.at).toISOString().replace(/(:00)?\.000Z/, 'Z');
  const ahead = next ? `, ${next.percentage}% from ${from}` : '';
  return `${isOn ? 'In' : 'Outside'} the ${percentage}% rollout${ahead}`;
}
