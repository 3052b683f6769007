import { doubtFit } from '../check/check-fit';
import { Command, COMMON_HELP } from '../command';
import { AS_HELP, AS_OPTION, baselineOf, findingsBeside, readConfig } from '../input/read-config';
import { findLostDigits } from '../input/written-numbers';
import { assertOtherFile, jsonLines, writeOrPrint } from '../output';
import { parseCommand } from '../parse-arguments';
import { withProject } from './target-options';

/** `liveconfig defaults FILE`. */
export const defaults: Command = {
  name: 'defaults',
  summary: 'Print the baseline config, to bundle into a build',
  help: `Usage: liveconfig defaults FILE [options]

Prints, as flat JSON, the values that hold for someone who meets no condition.

Options:
  -o, --out FILE          Write to this file, unless there are errors
${AS_HELP}
${COMMON_HELP}`,

  async run(args) {
    const options = { out: { type: 'string', short: 'o' }, ...AS_OPTION } as const;
    const usage = 'Name one file, as in "liveconfig defaults template.json".';
    const { values, positionals } = parseCommand(args, options, [1, usage]);
    const { as } = await withProject(values);
    const config = await readConfig(positionals[0], as);
    assertOtherFile(values.out, positionals[0]);
    const baseline = await baselineOf(config);
    const lost = findLostDigits(config, 'in bundled defaults');
    const beside = findingsBeside([config], [...doubtFit(config), ...lost]);
    const lines = await writeOrPrint(jsonLines(baseline), values.out, beside.asides);
    return { lines, json: baseline, ...beside };
  },
};
