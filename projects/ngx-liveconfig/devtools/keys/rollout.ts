import { ConfigKey } from 'ngx-liveconfig/core';
import { ɵshareOf } from 'ngx-liveconfig/internal';

/** The percentage of users who get a flag, if that is neither all nor none of them. */
export function partialShare(key: ConfigKey | undefined, raw: unknown): number | undefined {
  const share = key?.type === 'boolean' ? ɵshareOf(raw) : undefined;
  return share && share < 100 ? share : undefined;
}

/** Why a flag with such a share is on or off for one user. */
export function shareReason(share: number | undefined, isOn: unknown): string | undefined {
  return share === undefined ? undefined : `${isOn ? 'In' : 'Outside'} the ${share}% rollout`;
}
