import { existsSync } from 'node:fs';
import { describeChange } from '../changes/describe-review';
import { Command, COMMON_HELP } from '../command';
import { compareConfigs } from '../compare-configs';
import { count } from '../finding';
import { AS_HELP, AS_OPTION, Config, findingsBeside, readConfig } from '../input/read-config';
import { parseCommand } from '../parse-arguments';
import {
  chooseTarget,
  Chosen,
  ProjectOptions,
  readLive,
  TARGET_HELP,
  TARGET_OPTIONS,
  withProject,
} from './target-options';

/** With `--to`, a file that has such a name is written as `./live`. */
function isFile(side: string, { to }: ProjectOptions): boolean {
  return !/^(live|\d{1,15})$/.test(side) || (to === undefined && existsSync(side));
}

async function readFrom(chosen: Chosen<object>, side: string): Promise<Config> {
  if (side === 'live') return (await readLive(chosen)).config;
  return chosen.target.read(+side, chosen.options.as);
}

/** `liveconfig diff A B`. */
export const diff: Command = {
  name: 'diff',
  summary: 'Compare two files, versions or the live config',
  help: `Usage: liveconfig diff A B [options]

Lists what B adds (+), removes (-) and changes (~). Exits with 1 if they differ.
Each of A and B is a file, a version's number or "live".

Options:
${TARGET_HELP}
${AS_HELP}
${COMMON_HELP}`,

  async run(args) {
    const usage = 'Name two files or versions, as in "liveconfig diff live new.json --to prod".';
    const options = { ...TARGET_OPTIONS, ...AS_OPTION };
    const { values, positionals } = parseCommand(args, options, [2, usage]);
    const needsTarget = positionals.some((side) => !isFile(side, values));
    const chosen = needsTarget ? await chooseTarget(values) : undefined;
    const { as } = chosen?.options ?? (await withProject(values));
    const read = (side: string): Promise<Config> =>
      chosen && !isFile(side, values) ? readFrom(chosen, side) : readConfig(side, as);
    const before = await read(positionals[0]);
    const after = await read(positionals[1]);
    const changes = [...compareConfigs(before, after)];
    const { asides, hasFindings } = findingsBeside([before, after]);
    return {
      lines: [...changes.map((change) => describeChange(change)), count(changes.length, 'change')],
      json: { changes, findings: asides },
      asides,
      hasFindings: hasFindings || changes.length > 0,
    };
  },
};
