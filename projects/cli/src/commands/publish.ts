import { assertPublishable, CHECK_HELP } from '../check/check-config';
import { Command, COMMON_HELP } from '../command';
import { readConfig } from '../input/read-config';
import { parseCommand } from '../parse-arguments';
import { addVersion } from '../publish/add-version';
import {
  baseOf,
  PUBLISH_HELP,
  PUBLISH_OPTIONS,
  toFolder,
  toResult,
} from '../publish/publish-options';

/** `liveconfig publish FILE --to DIR`. */
export const publish: Command = {
  name: 'publish',
  summary: 'Check a file, and make it the next version in a folder for a static host',
  help: `Usage: liveconfig publish FILE --to DIR [options]

Checks the file, stores it as DIR/versions/N and replaces DIR/config.json in one step.

Options:
${PUBLISH_HELP}
${CHECK_HELP}
${COMMON_HELP}`,

  async run(args) {
    const usage = 'Name one file, as in "liveconfig publish config.json --to config-site".';
    const { values, positionals } = parseCommand(args, PUBLISH_OPTIONS, [1, usage]);
    const { description = '', force } = values;
    const folder = toFolder(values.to);
    const base = baseOf(folder, values.expect);
    const config = await readConfig(positionals[0], values.as);
    const findings = await assertPublishable(config, values);
    return toResult(folder, addVersion(folder, { config, base, description, force }), findings);
  },
};
