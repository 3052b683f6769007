import { ConfigKey, ConfigKeyType } from 'ngx-liveconfig/core';
import { ɵshareOf } from 'ngx-liveconfig/internal';
import { CommandError, FINDINGS } from '../command';
import { JsonContent } from '../input/read-json';
import { isRollout } from '../keys/rollouts';
import { openPart, parseText, toPart } from './content';

const TEXT_TYPES: readonly ConfigKeyType[] = ['string', 'url', 'color', 'bytes'];

function wantsText(current: unknown, key: ConfigKey | undefined): boolean {
  if (typeof current === 'string') return true;
  if (key?.type === 'enum') return !!key.choices?.every((choice) => typeof choice === 'string');
  return !!key && TEXT_TYPES.includes(key.type);
}

/** What `off`, `no` or `0` mean to a key for a flag. */
function toFlag(text: string): boolean | undefined {
  const share = /^\s*\{/.test(text) ? undefined : ɵshareOf(text);
  return share === undefined ? undefined : share === 100;
}

/** The value that a typed text stands for, given the value that it replaces and the app's key. */
export function toTypedValue(
  name: string,
  text: string,
  current: JsonContent | undefined,
  key: ConfigKey | undefined,
): JsonContent {
  const old = current?.body;
  const isFlag = key ? key.type === 'boolean' : typeof old === 'boolean' || isRollout(old);
  const flag = isFlag || (!key && /^(true|false)$/.test(String(old))) ? toFlag(text) : undefined;
  if (flag !== undefined && (isFlag || !/^\d$/.test(text))) {
    return toPart(typeof old === 'string' ? String(flag) : flag);
  }
  const data = parseText(text);
  const isBroken = !('body' in data) && /^\s*[[{]/.test(text);
  if (isBroken && (key?.type === 'json' || openPart(current))) {
    const fault = data.message.replace(/ (at|on) line \d+,? column \d+/, '');
    throw new CommandError(FINDINGS, `The value for "${name}" is not valid JSON. ${fault}`);
  }
  return 'body' in data && !wantsText(old, key) ? data : toPart(text);
}
