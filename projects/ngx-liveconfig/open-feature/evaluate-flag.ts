import type {
  EvaluationContext,
  FlagValue,
  FlagValueType,
  Logger,
  Provider,
  ResolutionDetails,
} from '@openfeature/web-sdk';
import { ConfigKey } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';

/** What a provider said of one flag. With no member, the flag exists but gives no value. */
export interface Evaluation {
  readonly found?: {
    readonly type: FlagValueType;
    readonly defaultValue: FlagValue;
    readonly details: ResolutionDetails<FlagValue>;
  };
  readonly errorCode?: string;
  readonly isUnknown?: boolean;
}

const RESOLVERS = {
  boolean: 'resolveBooleanEvaluation',
  number: 'resolveNumberEvaluation',
  string: 'resolveStringEvaluation',
  object: 'resolveObjectEvaluation',
} as const;

const ignore = (): void => undefined;

/** Asking for another type than a flag has is routine here, and real faults become events. */
export const SILENT: Logger = { error: ignore, warn: ignore, info: ignore, debug: ignore };

/**
 * The types to ask for, likeliest first. Some providers answer `boolean` for any flag, with whether
 * it is enabled, so that comes last for a key that is no switch.
 */
function typesFor(key?: ConfigKey): Set<FlagValueType> {
  const { type = 'custom', defaultValue, choices } = key ?? {};
  let first: FlagValueType = 'string';
  if (type === 'boolean' || typeof defaultValue === 'boolean') first = 'boolean';
  else if (/number|integer/.test(type) || typeof choices?.[0] === 'number') first = 'number';
  else if (/json|custom|list/.test(type)) first = 'object';
  return new Set([first, 'string', 'number', 'object', 'boolean']);
}

/** Two different defaults. Vendors show the first in their consoles, so it is the key's if that fits. */
function defaultsFor(type: FlagValueType, key?: ConfigKey): FlagValue[] {
  const plain = { boolean: [false, true], number: [0, 1], string: ['', '-'], object: [{}, []] };
  const own = key?.defaultValue;
  const first = type !== 'object' && typeof own === type ? (own as FlagValue) : plain[type][0];
  return [first, plain[type].find((value) => value !== first)!];
}

/** Whether a provider says that it has picked the value, and so has not handed back the default. */
function isPicked({ reason = '', variant }: ResolutionDetails<FlagValue>): boolean {
  return variant ? !/DISABLED|DEFAULT/.test(reason) : /STATIC|TARGETING_MATCH|SPLIT/.test(reason);
}

function evaluateAs(
  type: FlagValueType,
  provider: Provider,
  context: EvaluationContext,
  name: string,
  key?: ConfigKey,
): Evaluation {
  const resolve = (fallback: FlagValue): ResolutionDetails<FlagValue> =>
    provider[RESOLVERS[type]](name, fallback as never, context, SILENT);
  try {
    const [defaultValue, other] = defaultsFor(type, key);
    const details = resolve(defaultValue);
    const { errorCode, reason, value } = details;
    if (errorCode || reason === 'ERROR') return { errorCode: errorCode ?? 'GENERAL' };
    if (value === undefined || value === null) return {};
    // A flag that is switched off answers with the default, which only a second one gives away.
    const mayBeDefault = ɵjson.isEqual(value, defaultValue) && !isPicked(details);
    if (mayBeDefault && !ɵjson.isEqual(resolve(other).value, value)) return {};
    // The copy is frozen and within the limits, while the provider's own object is left as it is.
    const { values } = ɵjson.toSnapshot({ values: { ...details } });
    return { found: { type, defaultValue, details: values as ResolutionDetails<FlagValue> } };
  } catch (error) {
    const { code } = Object(error) as { code?: unknown };
    return { errorCode: typeof code === 'string' ? code : 'GENERAL' };
  }
}

/** Gets a flag's value in whichever type it has, for the key to decode. It never throws. */
export function evaluateFlag(
  provider: Provider,
  context: EvaluationContext,
  name: string,
  key?: ConfigKey,
): Evaluation {
  let mismatch: Evaluation | undefined;
  for (const type of typesFor(key)) {
    const evaluation = evaluateAs(type, provider, context, name, key);
    const { errorCode } = evaluation;
    if (errorCode === 'FLAG_NOT_FOUND') return { isUnknown: true };
    // Providers that keep objects as text fail to parse a flag that is plain text.
    const isOtherType =
      errorCode === 'TYPE_MISMATCH' || (errorCode === 'PARSE_ERROR' && type === 'object');
    if (!isOtherType) return evaluation;
    mismatch ??= evaluation;
  }
  return mismatch!;
}
