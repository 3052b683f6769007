import { ConfigKey } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { Branch } from '../input/read-config';

/** What a key is given to decode. One for text gets a number as it is written. */
export function inputOf({ type }: ConfigKey, { value, written }: Branch): unknown {
  return type === 'string' || type === 'list' ? (written ?? value) : value;
}

/** Why a key refuses a value, if it does. */
export function refusalBy(key: ConfigKey, branch: Branch): string | undefined {
  try {
    key.decode(inputOf(key, branch));
    return undefined;
  } catch (error) {
    return ɵjson.messageOf(error);
  }
}
