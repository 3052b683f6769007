import { describeGateState, gateStates } from '../changes/gate-states';
import { Checks } from '../check/check-config';
import { checkPolicy } from '../check/check-policy';
import { policiesOf, policyFieldsOf, PolicySource } from '../check/policy-source';
import { compareConfigs } from '../compare-configs';
import { Config } from '../input/read-config';
import { ConditionRow, GateInfo, PolicyRow, View } from './api';
import { valueRows } from './value-rows';
import { Drafted } from './workspace';

export function gateInfo(config: Config, policy: PolicySource, now: number): GateInfo[] {
  return gateStates(config, policy, now).map((state) => ({
    isClosed: state.isClosed,
    isForcing: state.minVersion !== undefined,
    text: describeGateState(state),
  }));
}

function policyRows(config: Config, policy: PolicySource): PolicyRow[] {
  const byCondition = new Map(
    policiesOf(config, policy).map(({ branch, raw }) => [branch.condition, raw]),
  );
  return [...byCondition].map(([condition, raw]) => ({ condition, fields: policyFieldsOf(raw) }));
}

function conditionRows({ live, config: { template, entries } }: Drafted): ConditionRow[] {
  const old = new Map(live.config.template?.conditions.map((one) => [one.name, one.expression]));
  const uses = new Map<string, number>();
  for (const name of entries.flatMap(({ raw }) => Object.keys(raw?.['conditionalValues'] ?? {}))) {
    uses.set(name, (uses.get(name) ?? 0) + 1);
  }
  const problems = new Map(
    template?.issues
      .filter(({ severity, parameter }) => severity === 'error' && parameter === undefined)
      .map(({ condition, message, hint }) => [condition, `${message} ${hint}`]),
  );
  return (template?.conditions ?? []).map(({ name, expression }) => ({
    name,
    expression,
    uses: uses.get(name) ?? 0,
    isChanged: old.get(name) !== expression,
    problem: problems.get(name),
  }));
}

/** Everything that the page shows of a target with a draft. */
export function toView(drafted: Drafted, checks: Checks, warning: string | undefined): View {
  const { live, config, failures } = drafted;
  const { policy } = checks;
  const now = Date.now();
  const changes = config === live.config ? [] : [...compareConfigs(live.config, config)];
  const changed = new Set(changes.map(({ subject, name }) => JSON.stringify([subject, name])));
  const failed = (isOfKind: (op: string) => boolean): string[] =>
    failures.filter(({ edit }) => isOfKind(edit.op)).map(({ message }) => message);
  return {
    revision: live.revision,
    isTemplate: !!config.template,
    isEmpty: !live.damage && !live.config.entries.length && !config.entries.length,
    hasKeys: !!checks.keys,
    latest: live.head.isUnrecorded ? undefined : live.latest,
    liveGate: gateInfo(live.config, policy, now),
    gate: gateInfo(config, policy, now),
    values: valueRows(drafted, checks, now),
    conditions: conditionRows(drafted),
    policies: policyRows(config, policy),
    livePolicies: policyRows(live.config, policy),
    gateProblems: [
      ...failed((op) => /maintenance|version|policy/.test(op)),
      ...new Set(checkPolicy(config, policy).map(({ message }) => message)),
    ],
    changeCount: changed.size + failures.length,
    warnings: [live.problem, warning, ...failed((op) => op.endsWith('condition'))].flatMap(
      (text) => text ?? [],
    ),
  };
}
