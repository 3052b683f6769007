import { rollBack } from '../changes/write-change';
import { Command } from '../command';
import { parseCommand } from '../parse-arguments';
import { runWrite, WRITE_HELP, WRITE_OPTIONS } from './run-write';
import { nothingPublished, toVersionNumber } from './target-options';

/** `liveconfig rollback [N] --to TARGET`. */
export const rollback: Command = {
  name: 'rollback',
  summary: 'Undo the last change, or go back to a version',
  help: `Usage: liveconfig rollback [N] --to TARGET [options]

Publishes the content of version N as the next version. Without N, it undoes the last change.

Options:
${WRITE_HELP}`,

  async run(args) {
    const usage = 'Name one version, as in "liveconfig rollback 3 --to config-site".';
    const { values, positionals } = parseCommand(args, WRITE_OPTIONS, [[0, 1], usage]);
    const version = positionals.length ? toVersionNumber(positionals[0], 'The version') : undefined;
    return runWrite(values, {
      isUnasked: version !== undefined,
      async run(writer, head, chosen) {
        if (!head.version) throw nothingPublished(chosen);
        return rollBack(writer, head, version);
      },
    });
  },
};
