import { assertPublishable, CHECK_HELP } from '../check/check-config';
import { Command, CommandError, COMMON_HELP, FINDINGS, MISUSE } from '../command';
import { readConfig } from '../input/read-config';
import { parseCommand } from '../parse-arguments';
import { addVersion } from '../publish/add-version';
import { CONFIG_FILE, hashOf, kindOf } from '../publish/publish-folder';
import {
  assertHasVersions,
  baseOf,
  PUBLISH_HELP,
  PUBLISH_OPTIONS,
  toFolder,
  toResult,
  toVersionNumber,
} from '../publish/publish-options';

/** `liveconfig rollback N --to DIR`. */
export const rollback: Command = {
  name: 'rollback',
  summary: 'Publish an earlier version again, as a new one',
  help: `Usage: liveconfig rollback N --to DIR [options]

Checks version N and publishes its content as the next version.

Options:
${PUBLISH_HELP}
${CHECK_HELP}
${COMMON_HELP}`,

  async run(args) {
    const usage = 'Name one version, as in "liveconfig rollback 3 --to config-site".';
    const { values, positionals } = parseCommand(args, PUBLISH_OPTIONS, [1, usage]);
    const rollbackOf = toVersionNumber(positionals[0], 'The version');
    const { description = `Roll back to version ${rollbackOf}`, force } = values;
    const folder = toFolder(values.to);
    assertHasVersions(folder);
    const base = baseOf(folder, values.expect);
    if (!folder.numbers().includes(rollbackOf)) {
      throw new CommandError(MISUSE, `There is no version ${rollbackOf}. The latest is ${base}.`);
    }

    const earlier = folder.record(rollbackOf);
    const file = folder.pathOf(rollbackOf, CONFIG_FILE);
    const config = await readConfig(file, values.as ?? kindOf(earlier));
    if (hashOf(config.document.source.text) !== earlier.sha256) {
      throw new CommandError(
        FINDINGS,
        `${file} has changed since it was published. Restore it, or if it is right, give it to "liveconfig publish".`,
      );
    }
    const findings = await assertPublishable(config, values);
    const record = addVersion(folder, { config, base, description, force, rollbackOf });
    return toResult(folder, record, findings);
  },
};
