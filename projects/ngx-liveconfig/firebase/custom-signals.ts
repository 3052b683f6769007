import { ConfigError, SourceRequest } from 'ngx-liveconfig/core';

const MAX_SIGNALS = 100;
const MAX_NAME_LENGTH = 250;
const MAX_VALUE_LENGTH = 500;

/** Custom signals by name. Values are sent as text; `null` and `undefined` are left out. */
export type CustomSignals = Readonly<Record<string, string | number | boolean | null | undefined>>;

/** Each single-valued field under its own name, then `userProperties`, then `signals`. */
export function contextSignals(context: SourceRequest['context']): CustomSignals {
  const fields = Object.entries(context).filter(([, value]) => typeof value !== 'object');
  return { ...Object.fromEntries(fields), ...context.userProperties, ...context.signals };
}

function overLimit(what: string, limit: number): ConfigError {
  return new ConfigError(
    'invalid-option',
    `${what}, and Firebase takes ${limit}. Change the context, or the option "signals".`,
  );
}

/** Checks the limits here, since past one the SDK keeps the last user's signals and goes on. */
export function toSignalTexts(signals: CustomSignals): Record<string, string> {
  const texts = Object.entries(signals)
    .filter(([, value]) => value !== null && value !== undefined)
    .map(([name, value]) => [name, String(value)] as const);
  if (texts.length > MAX_SIGNALS) {
    throw overLimit(`There are ${texts.length} custom signals`, MAX_SIGNALS);
  }
  for (const [name, text] of texts) {
    if (name.length > MAX_NAME_LENGTH) {
      const what = `The signal name "${name.slice(0, 40)}…" has ${name.length} characters`;
      throw overLimit(what, MAX_NAME_LENGTH);
    }
    if (text.length > MAX_VALUE_LENGTH) {
      throw overLimit(`The signal "${name}" has ${text.length} characters`, MAX_VALUE_LENGTH);
    }
  }
  return Object.fromEntries(texts);
}
