import { ɵparentsOf } from 'ngx-liveconfig/internal';
import { doubtFit } from '../check/check-fit';
import { FEATURE_NAMES } from '../check/check-keys';
import { POLICY_HELP, POLICY_OPTIONS, toPolicySource } from '../check/policy-source';
import { Command, COMMON_HELP } from '../command';
import { AS_HELP, AS_OPTION, baselineOf, findingsBeside, readConfig } from '../input/read-config';
import { findLostDigits } from '../input/written-numbers';
import { leavesOf } from '../keys/key-paths';
import { writeKeys } from '../keys/write-keys';
import { assertOtherFile, toSafeText, writeOrPrint } from '../output';
import { parseCommand } from '../parse-arguments';
import { withProject } from './target-options';

/** `liveconfig types FILE`. */
export const types: Command = {
  name: 'types',
  summary: 'Print a typed keys file for a config or template',
  help: `Usage: liveconfig types FILE [options]

Prints a TypeScript file with a key for each name, and for each path in a nested file.
The update policy, error_messages and config_categories are left out, since their
features read them.

Options:
  -o, --out FILE          Write to this file, unless there are errors
${POLICY_HELP}
${AS_HELP}
${COMMON_HELP}`,

  async run(args) {
    const options = {
      out: { type: 'string', short: 'o' },
      ...POLICY_OPTIONS,
      ...AS_OPTION,
    } as const;
    const usage = 'Name one file, as in "liveconfig types template.json".';
    const { values, positionals } = parseCommand(args, options, [1, usage]);
    const settings = await withProject(values);
    const config = await readConfig(positionals[0], settings.as);
    assertOtherFile(values.out, positionals[0]);
    // No key can have an empty name.
    const skipped = ['', ...FEATURE_NAMES, ...toPolicySource(settings).names];
    const entries = config.entries.filter(({ name }) => !skipped.includes(name));
    const leaves = leavesOf(config, entries).filter(({ name }) =>
      [name, ...ɵparentsOf(name)].every((part) => !skipped.includes(part)),
    );
    const code = writeKeys([...entries, ...leaves], await baselineOf(config));
    const lost = findLostDigits({ ...config, entries }, "in a key's default");
    const beside = findingsBeside([config], [...doubtFit(config), ...lost]);
    return {
      lines: await writeOrPrint(code, values.out, beside.asides),
      json: {
        code: toSafeText(code),
        names: [...entries, ...leaves].map(({ name }) => name),
        findings: beside.asides,
      },
      ...beside,
    };
  },
};
