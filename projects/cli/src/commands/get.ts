import { describeGateState, gateStates } from '../changes/gate-states';
import { checkStrayFields } from '../check/check-policy';
import { POLICY_HELP, POLICY_OPTIONS, toPolicySource } from '../check/policy-source';
import { Command, COMMON_HELP } from '../command';
import { toContent } from '../edits/apply-edits';
import { assertPresent } from '../edits/names';
import { AS_HELP, AS_OPTION, Branch, Config, findingsBeside } from '../input/read-config';
import { writeJson } from '../input/write-json';
import { branchesAt, conditionsWithout } from '../keys/key-paths';
import { parseCommand } from '../parse-arguments';
import { chooseTarget, readLive, TARGET_HELP, TARGET_OPTIONS } from './target-options';

const OPTIONS = { ...TARGET_OPTIONS, ...POLICY_OPTIONS, ...AS_OPTION } as const;

const APP_DEFAULT = "(the app's default)";

interface Shown {
  readonly usual?: Branch;
  /** One without a value leaves its users to the app's default. */
  readonly conditional: readonly Branch[];
}

function find(config: Config, name: string): Shown {
  const branches = branchesAt(config, name) ?? [];
  return {
    usual: branches.find(({ condition }) => condition === undefined),
    conditional: [
      ...branches.filter(({ condition }) => condition !== undefined),
      ...conditionsWithout(config, name).map((condition) => ({ condition, value: null, path: [] })),
    ],
  };
}

function describe({ usual, conditional }: Shown, prefix = ''): string[] {
  const toJson = ({ value, written = value }: Branch): string =>
    value === null ? APP_DEFAULT : writeJson({ body: value, written });
  return [
    prefix + (usual ? toJson(usual) : APP_DEFAULT),
    ...conditional.map(
      (branch) =>
        `  under "${branch.condition}"${branch.variant ? ` in variant "${branch.variant}"` : ''}: ${toJson(branch)}`,
    ),
  ];
}

const toConditional = ({ conditional }: Shown): object[] =>
  conditional.map(({ condition, variant, value }) => ({ condition, variant, value }));

/** `liveconfig get [NAME] --to TARGET`. */
export const get: Command = {
  name: 'get',
  summary: 'Show the live config, or one value',
  help: `Usage: liveconfig get [NAME] --to TARGET [options]

Prints one value as JSON, or every value and the state of the gate.

Options:
${TARGET_HELP}
${POLICY_HELP}
${AS_HELP}
${COMMON_HELP}`,

  async run(args) {
    const usage = 'Name one value at most, as in "liveconfig get page_size --to prod".';
    const { values, positionals } = parseCommand(args, OPTIONS, [[0, 1], usage]);
    const chosen = await chooseTarget(values);
    const { config, version } = await readLive(chosen);
    const { asides } = findingsBeside([config]);
    for (const name of positionals) {
      assertPresent(toContent(config), name);
      const shown = find(config, name);
      const value = shown.usual?.value ?? null;
      const json = { version, name, value, conditional: toConditional(shown) };
      return { lines: describe(shown), json, asides };
    }

    const rows = config.entries.map(({ name }) => [name, find(config, name)] as const);
    const policy = toPolicySource(chosen.options);
    const gate = gateStates(config, policy, Date.now());
    const { address } = chosen.target;
    return {
      lines: [
        ...rows.flatMap(([name, shown]) => describe(shown, `${name} = `)),
        '',
        ...gate.map((state) => `Gate: ${describeGateState(state)}`),
        version ? `This is version ${version} of ${address}` : `This is ${address}`,
      ],
      json: {
        version,
        kind: config.kind,
        values: Object.fromEntries(rows.map(([name, { usual }]) => [name, usual?.value ?? null])),
        conditional: Object.fromEntries(
          rows.flatMap(([name, shown]) =>
            shown.conditional.length ? [[name, toConditional(shown)]] : [],
          ),
        ),
        gate,
      },
      asides: [...asides, ...checkStrayFields(config, policy)],
    };
  },
};
