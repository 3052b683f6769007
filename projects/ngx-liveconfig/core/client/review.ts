import { Runtime } from '../io/runtime';
import { ConfigError } from '../model/config-error';
import { ConfigValues, valueAt } from '../model/json-value';
import { loadDiagnosis } from '../model/read-json';
import { Store } from './store';

const MAX_TOLD = 100;

const simplify = (text: string): string => text.toLowerCase().replace(/[_ .:-]/g, '');

/**
 * Reports, once each, the issues of the fetched layer and why it does not fit the keys. Returns the
 * check of an answer, which rejects if that must not replace the values in hand.
 */
export function startReview(
  { changes$, publishSoon }: Runtime,
  { state, reader: { keys } }: Store,
): (values: ConfigValues) => Promise<void> | undefined {
  const told = new Set<unknown>();
  let reviewed: unknown;
  let known = 0;

  function tell(message: unknown): void {
    if (typeof message !== 'string' || told.has(message) || told.size > MAX_TOLD) return;
    told.add(message);
    publishSoon({ type: 'source-issue', error: new ConfigError('source-failed', message) });
  }

  /** With `isIncoming`, only what might be refused is looked into, as the answer waits for that. */
  function inspect(values: ConfigValues, isIncoming?: boolean): Promise<void> | undefined {
    const missingIn = (given: ConfigValues): string[] =>
      [...keys.keys()].filter((name) => valueAt(given, name) === undefined);
    const missing = missingIn(values);
    const hasAny = missing.length < keys.size;
    if (hasAny && (isIncoming || !missing.length)) return undefined;
    const texts = new Set(simplify(JSON.stringify(values)).split('"'));
    const isNear = missing.some((name) =>
      [name, name.split('.').pop()!].some((part) => texts.has(simplify(part))),
    );
    const hadAny = missingIn(state().fetched.values).length < keys.size;
    const looksWrong = isIncoming
      ? (isNear && hadAny) ||
        Object.keys(values).some((name) => /^(error|message|msg|detail)/i.test(name))
      : isNear || (!hasAny && [...keys.values()].some((key) => key.defaultValue !== undefined));
    if (!looksWrong) return undefined;
    return loadDiagnosis().then(
      ({ diagnose }) => {
        const { messages, isRefused } = diagnose({ values, missing, hasAny, hadAny, valueAt });
        if (!isIncoming) messages.forEach(tell);
        else if (isRefused) throw new ConfigError('invalid-payload', messages[0]);
      },
      () => {
        const message = `The config has no value for "${missing[0]}".`;
        if (isIncoming && hadAny) throw new ConfigError('invalid-payload', message);
        if (!hasAny && missing.length) tell(message);
      },
    );
  }

  changes$.subscribe(() => {
    const { fetched, sync, requests, startupDuration } = state();
    // The first render need not wait for this.
    if (startupDuration === undefined && /none|pending/.test(requests.fetch)) return;
    // A key that is first used later is a reason to look again.
    if (!sync || (fetched === reviewed && keys.size === known)) return;
    reviewed = fetched;
    known = keys.size;
    [fetched.meta?.['issues']].flat().forEach(tell);
    void inspect(fetched.values);
  });
  return (values) => inspect(values, true);
}
