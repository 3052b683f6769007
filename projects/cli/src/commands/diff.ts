import { existsSync } from 'node:fs';
import { describeChange } from '../changes/describe-review';
import { Command, COMMON_HELP } from '../command';
import { compareConfigs } from '../compare-configs';
import { count } from '../finding';
import { AS_HELP, AS_OPTION, Config, findingsBeside, readConfig } from '../input/read-config';
import { parseCommand } from '../parse-arguments';
import {
  chooseTarget,
  ProjectOptions,
  readLive,
  TARGET_HELP,
  TARGET_OPTIONS,
} from './target-options';

/** With `--to`, a file that has such a name is written as `./live`. */
async function readSide(side: string, options: ProjectOptions): Promise<Config> {
  const isFile = !/^(live|\d{1,15})$/.test(side) || (options.to === undefined && existsSync(side));
  if (isFile) return readConfig(side, options.as);
  const chosen = await chooseTarget(options);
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
    const before = await readSide(positionals[0], values);
    const after = await readSide(positionals[1], values);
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
