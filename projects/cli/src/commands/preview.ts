import { decideUpdate, UpdateDecision } from 'ngx-liveconfig/core';
import { ɵjson, ɵparentsOf } from 'ngx-liveconfig/internal';
import { Explanation } from 'ngx-liveconfig/targeting';
import { checkFit } from '../check/check-fit';
import { POLICY_HELP, POLICY_OPTIONS, toPolicySource } from '../check/policy-source';
import { Command, CommandError, COMMON_HELP, MISUSE } from '../command';
import { quote } from '../finding';
import { AS_HELP, AS_OPTION, Config, findingsBeside, readConfig } from '../input/read-config';
import { readContext } from '../input/read-context';
import { readTime, TIME } from '../input/read-time';
import { KEYS_OPTIONS, loadKeys, TSCONFIG_HELP } from '../keys/load-keys';
import { parseCommand, splitPair } from '../parse-arguments';
import { jsonOf, Outcome, outcomesOf, outcomesOfKeys } from '../preview-values';
import { withProject } from './target-options';

const OPTIONS = {
  context: { type: 'string', short: 'c', default: '{}' },
  at: { type: 'string' },
  variant: { type: 'string', multiple: true },
  ...KEYS_OPTIONS,
  ...POLICY_OPTIONS,
  ...AS_OPTION,
} as const;

const toIso = (time: number): string => new Date(time).toISOString();
const list = (names: readonly string[]): string => names.map((n) => quote(n)).join(', ') || 'none';

function readVariants(pairs: readonly string[], config: Config): Record<string, string | null> {
  const experiments = config.template?.experiments ?? {};
  return Object.fromEntries(
    pairs.map((pair) => {
      const [id, variant] = splitPair('--variant', pair, 'EXPERIMENT=VARIANT');
      const known = ɵjson.own(experiments, id);
      if (known && (!variant || known.includes(variant))) return [id, variant || null];
      throw new CommandError(
        MISUSE,
        known
          ? `Experiment "${id}" has no variant "${variant}". It has ${list(known)}.`
          : `There is no experiment "${id}". The file has ${list(Object.keys(experiments))}.`,
      );
    }),
  );
}

function toHeadline(outcome: Outcome): string {
  const { rollout, isDefault } = outcome;
  if (rollout) return rollout.isOn === undefined ? 'on or off' : rollout.isOn ? 'on' : 'off';
  const text = jsonOf(outcome);
  if (text === undefined) return "(the app's default)";
  return isDefault ? `${text} (the app's default)` : text;
}

function* describeValue(name: string, shown: Outcome, why?: Explanation): Generator<string> {
  const { rollout, issue } = shown;
  yield `${name} = ${toHeadline(shown)}`;
  // A lone default needs no reason.
  if (why?.steps.some(({ condition }) => condition)) {
    for (const { condition, outcome, reason } of why.steps) {
      yield `  ${outcome.padEnd(10)}${condition === undefined ? 'default' : quote(condition)}: ${reason}`;
    }
  }
  if (rollout) yield `  rollout   ${rollout.reason}`;
  if (rollout?.next) yield `  ramp      ${rollout.next.percentage}% from ${toIso(rollout.next.at)}`;
  if (issue) yield `  refused   ${issue}`;
}

function describeGate(gate: UpdateDecision, hasPolicy: boolean): string[] {
  const time = (at?: number): string | undefined => (at === undefined ? at : toIso(at));
  const details = {
    title: gate.title,
    message: gate.message,
    'app version': gate.currentVersion,
    'minimum version': gate.minVersion,
    'latest version': gate.latestVersion,
    store: gate.storeUrl,
    'forced from': time(gate.deadline),
    'expected end': time(gate.expectedEnd),
    'maintenance from': time(gate.notice?.start),
  };
  const cause = hasPolicy ? 'the context needs a valid "appVersion"' : 'there is no update policy';
  return [
    `Update gate: ${gate.kind}${gate.isBlocking ? ' (blocking)' : gate.kind === 'idle' ? ` (${cause})` : ''}`,
    ...Object.entries(hasPolicy ? details : {}).flatMap(([label, text]) =>
      text ? `  ${label}: ${text}` : [],
    ),
    ...gate.issues.map(({ message }) => `  ${message}`),
  ];
}

/** `liveconfig preview FILE`. */
export const preview: Command = {
  name: 'preview',
  summary: 'Show what one user gets, and why',
  help: `Usage: liveconfig preview FILE [options]

Resolves the file for a context, and shows the reasons and the state of the update gate.

Options:
  -c, --context JSON|FILE Who is asking, such as '{"id":"u1","appVersion":"2.1.0"}'
      --at TIME           The time, such as 2030-01-31T09:00:00Z (default: now)
      --variant EXP=VAR   Choose an experiment's variant; "EXP=" keeps the user out
  -k, --keys FILE         Run the app's keys file, and show what each of its keys reads
${TSCONFIG_HELP}
${POLICY_HELP}
${AS_HELP}
${COMMON_HELP}`,

  async run(args) {
    const usage = 'Name one file, as in "liveconfig preview template.json --context user.json".';
    const { values: flags, positionals } = parseCommand(args, OPTIONS, [1, usage]);
    // The project's keys would hide every name of the file that has no key yet.
    const options = { ...(await withProject(flags)), keys: flags.keys };
    const given = await readContext(options.context);
    const now = options.at === undefined ? (given.now ?? Date.now()) : readTime(options.at);
    if (isNaN(now)) throw new CommandError(MISUSE, `--at is "${options.at}". Give ${TIME}.`);
    const context = { ...given, now };
    const config = await readConfig(positionals[0], options.as);
    const variants = readVariants(options.variant ?? [], config);

    const resolved = config.template?.resolve(context, { variants });
    const values = resolved?.values ?? config.document.values;
    const keys = await loadKeys(options);
    const outcomes = keys
      ? await outcomesOfKeys(config, values, context, keys)
      : outcomesOf(config, values, context);
    const explain = (name: string): Explanation | undefined => {
      if (!resolved) return undefined;
      const holder = [name, ...ɵparentsOf(name)].find((part) => config.byName.has(part));
      return holder === undefined ? undefined : resolved.explain(holder);
    };
    const experiments = Object.entries(resolved?.experiments ?? {});
    const policySource = toPolicySource(options);
    const policy = policySource.read((name) => ɵjson.valueAt(values, name));
    const gate = decideUpdate(policy, { ...context, currentVersion: context.appVersion });
    const next = [...outcomes.values()].reduce(
      (first, { rollout }) => Math.min(first, rollout?.next?.at ?? Infinity),
      Math.min(resolved?.nextChangeAt ?? Infinity, gate.nextChangeAt ?? Infinity),
    );
    const nextChangeAt = next < Infinity ? next : undefined;
    const beside = findingsBeside([config], checkFit(config, keys?.keys, policySource.names));

    // Each line is made as it is printed, since a large file's reasons are costly to keep.
    function* describe(): Generator<string> {
      for (const [name, outcome] of outcomes) yield* describeValue(name, outcome, explain(name));
      yield '';
      for (const [id, { variant }] of experiments) {
        yield `Experiment "${id}": ${variant === undefined ? 'not in it' : `variant "${variant}"`}`;
      }
      yield* describeGate(gate, policy !== undefined);
      if (nextChangeAt !== undefined) yield `This may change at ${toIso(nextChangeAt)}.`;
    }

    return {
      lines: describe(),
      // Built only for --json, since its records are costly on a large file.
      get json() {
        const rows = [...outcomes].map(([name, outcome]) => ({
          name,
          outcome,
          why: explain(name),
        }));
        return {
          values: Object.fromEntries(rows.map(({ name, outcome }) => [name, outcome.value])),
          reasons: Object.fromEntries(
            rows.map(({ name, outcome: { rollout, issue }, why }) => [
              name,
              rollout || issue ? { ...why, rollout, issue } : why,
            ]),
          ),
          variants: Object.fromEntries(
            experiments.map(([id, { variant }]) => [id, variant ?? null]),
          ),
          gate,
          nextChangeAt,
          context,
          findings: beside.asides,
        };
      },
      ...beside,
    };
  },
};
