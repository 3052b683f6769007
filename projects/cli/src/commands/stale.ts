import { POLICY_HELP, POLICY_OPTIONS, toPolicySource } from '../check/policy-source';
import { Command, CommandError, COMMON_HELP, MISUSE } from '../command';
import { count } from '../finding';
import { AS_HELP, AS_OPTION, findingsBeside, readConfig } from '../input/read-config';
import { readDuration, readTime, TIME } from '../input/read-time';
import { KEYS_OPTIONS, loadKeys, TSCONFIG_HELP } from '../keys/load-keys';
import { parseCommand } from '../parse-arguments';
import { findStale } from '../stale/find-stale';
import { chooseTarget, readLive, TARGET_HELP, TARGET_OPTIONS, withProject } from './target-options';

const OPTIONS = {
  age: { type: 'string' },
  at: { type: 'string' },
  ignore: { type: 'string', multiple: true },
  ...TARGET_OPTIONS,
  ...KEYS_OPTIONS,
  ...POLICY_OPTIONS,
  ...AS_OPTION,
} as const;

function readAge(text: string | undefined, file: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (file !== undefined) {
    throw new CommandError(MISUSE, '--age needs a history. Name a target with --to, and no file.');
  }
  const age = readDuration(text);
  if (isNaN(age))
    throw new CommandError(MISUSE, `--age is "${text}". Give a duration such as 90d or 12w.`);
  return age;
}

/** `liveconfig stale [FILE]`. */
export const stale: Command = {
  name: 'stale',
  summary: 'Find keys, names and flags that have outlived their use',
  help: `Usage: liveconfig stale FILE [options]
       liveconfig stale --to TARGET [options]

Lists keys without a value, names that no key reads, keys past their "expires" date, and
rollouts that have reached 100%. Exits with 1 if there is any.

Options:
${TARGET_HELP}
  -k, --keys FILE         Run the app's keys file, and compare the config with its keys
${TSCONFIG_HELP}
      --age DURATION      Also list flags that the target has had unchanged for so long, such as 90d
      --ignore NAME       Leave out a name that is meant to stay; repeat for each
      --at TIME           The time, such as 2030-01-31T09:00:00Z (default: now)
${POLICY_HELP}
${AS_HELP}
${COMMON_HELP}`,

  async run(args) {
    const usage = 'Name one file or one target, as in "liveconfig stale --to prod".';
    const { values, positionals } = parseCommand(args, OPTIONS, [[0, 1], usage]);
    const file = positionals.at(0);
    if (file !== undefined && values.to !== undefined) throw new CommandError(MISUSE, usage);
    const age = readAge(values.age, file);
    const now = values.at === undefined ? Date.now() : readTime(values.at);
    if (isNaN(now)) throw new CommandError(MISUSE, `--at is "${values.at}". Give ${TIME}.`);

    const chosen = file === undefined ? await chooseTarget(values) : undefined;
    const options = chosen?.options ?? (await withProject(values));
    const config = chosen ? (await readLive(chosen)).config : await readConfig(file!, options.as);
    const report = await findStale(config, {
      now,
      keys: await loadKeys(options),
      reserved: toPolicySource(options).names,
      history:
        chosen && age !== undefined ? { target: chosen.target, age, as: options.as } : undefined,
    });
    const found = report.stale.filter(({ name }) => !values.ignore?.includes(name));
    const { asides, hasFindings: hasErrors } = findingsBeside([config]);
    const ok = !found.length && !hasErrors;
    const total = new Set(found.map(({ name }) => name)).size;
    return {
      lines: [
        ...found.map(({ kind, name, message }) => `${kind.padEnd(12)}${name}: ${message}`),
        ...report.notes,
        `${chosen?.target.address ?? file}: ${count(total, 'stale name')}`,
      ],
      json: { ok, stale: found, notes: report.notes, findings: asides },
      asides,
      hasFindings: !ok,
    };
  },
};
