import { Runtime } from '../io/runtime';
import { ConfigError } from '../model/config-error';
import { ConfigValues, isEqual, valueAt } from '../model/json-value';
import { loadDiagnosis } from '../model/read-json';
import { Store } from './store';

const MAX_TOLD = 100;
const ERROR_FIELD = /^(err|fault|exception|message|msg|detail)/i;

/** A cheap look, which spares other answers the wait for the diagnosis. */
const hintsAtError = ([name, value]: [string, unknown]): boolean =>
  ERROR_FIELD.test(name) ||
  (/^(success|ok)$/i.test(name) && value === false) ||
  (/^status/i.test(name) && Number(value) >= 400);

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
    const names = [...keys.keys()];
    const missing = names.filter((name) => valueAt(values, name) === undefined);
    const had = (name: string): boolean => valueAt(state().fetched.values, name) !== undefined;
    // The `message` of an error body is no value, even if the app has a key of that name.
    const mayBeError = isIncoming && (values['error'] || values['statusCode']) && missing.some(had);
    const hasAny = names.some(
      (name) => valueAt(values, name) !== undefined && !(mayBeError && ERROR_FIELD.test(name)),
    );
    if (hasAny && (isIncoming || !missing.length)) return undefined;
    const texts = new Set(simplify(JSON.stringify(values)).split('"'));
    const isNear = missing.some((name) =>
      [name, name.split(/\.|:|__/).pop()!].some((part) => texts.has(simplify(part))),
    );
    const hadAny = names.some(had);
    // A source that has left out every value has said why.
    const isUnexplained = !hasAny && !(isEqual(values, {}) && state().fetched.meta?.['issues']);
    const looksWrong = isIncoming
      ? (isNear && hadAny) || Object.entries(values).some(hintsAtError)
      : isNear ||
        (isUnexplained && [...keys.values()].some((key) => key.defaultValue !== undefined));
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
