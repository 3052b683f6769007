import { publishConfig } from '../changes/write-change';
import { Command } from '../command';
import { readConfig } from '../input/read-config';
import { parseCommand } from '../parse-arguments';
import { runWrite, WRITE_HELP, WRITE_OPTIONS } from './run-write';

/** `liveconfig publish FILE --to TARGET`. */
export const publish: Command = {
  name: 'publish',
  summary: 'Check a file, and make it the whole live config',
  help: `Usage: liveconfig publish FILE --to TARGET [options]

Checks the file and makes it the next version. Names that it lacks are dropped.

Options:
${WRITE_HELP}`,

  async run(args) {
    const usage = 'Name one file, as in "liveconfig publish config.json --to config-site".';
    const { values, positionals } = parseCommand(args, WRITE_OPTIONS, [1, usage]);
    return runWrite(values, {
      isUnasked: true,
      async run(writer, head) {
        return publishConfig(writer, head, await readConfig(positionals[0], writer.as));
      },
    });
  },
};
