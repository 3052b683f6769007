import { decideUpdate } from 'ngx-liveconfig/core';
import { ɵjson, ɵparentsOf } from 'ngx-liveconfig/internal';
import { Checks } from '../check/check-config';
import { Config } from '../input/read-config';
import { parseContext } from '../input/read-context';
import { jsonOf, Outcome, outcomesOf, outcomesOfKeys } from '../preview-values';
import { Output } from './api';

const GATES = {
  idle: 'The app is open.',
  upToDate: 'The app is open, and up to date.',
  patchReady: 'The app is open.',
  optionalUpdate: 'The app offers an update.',
  forceUpdate: 'The app is blocked until it is updated.',
  maintenance: 'The app is closed for maintenance.',
};

const OUTCOMES = {
  won: 'applies',
  false: 'is not met',
  passed: 'passes',
  outranked: 'is outranked',
};

function toHeadline(outcome: Outcome): string {
  const { value, rollout } = outcome;
  if (rollout) return rollout.isOn === undefined ? 'true or false' : String(rollout.isOn);
  return (typeof value === 'string' && value) || (jsonOf(outcome) ?? "the app's default");
}

/** What one user gets for each name, and why. `given` is the context as JSON. */
export async function previewUser(
  config: Config,
  given: string,
  checks: Checks,
): Promise<Output<'preview'>> {
  const context = { now: Date.now(), ...parseContext(given) };
  const resolved = config.template?.resolve(context);
  const values = resolved?.values ?? config.document.values;
  const { keys, derived = [], policy } = checks;
  const outcomes = new Map([
    ...outcomesOf(config, values, context),
    ...(keys ? await outcomesOfKeys(config, values, context, { keys, derived }) : []),
  ]);

  const rows = [...outcomes].map(([name, outcome]) => {
    const holder = [name, ...ɵparentsOf(name)].find((part) => config.byName.has(part));
    const steps = (holder === undefined ? undefined : resolved?.explain(holder)?.steps) ?? [];
    const reasons = [
      ...steps
        .filter(({ condition }) => condition !== undefined)
        .map((step) => `"${step.condition}" ${OUTCOMES[step.outcome]}: ${step.reason}`),
      outcome.rollout && `It is ${outcome.rollout.reason}.`,
      outcome.issue,
      outcome.isDefault && "This is the app's default.",
    ];
    return { name, text: toHeadline(outcome), reasons: reasons.flatMap((reason) => reason || []) };
  });
  const raw = policy.read((name) => ɵjson.valueAt(values, name));
  const { kind } = decideUpdate(raw, { ...context, currentVersion: context.appVersion });
  return { values: rows, gate: GATES[kind] };
}
