import { Command, CommandError, COMMON_HELP, MISUSE } from '../command';
import { parseCommand } from '../parse-arguments';
import { chooseTarget, nothingPublished, TARGET_HELP, TARGET_OPTIONS } from './target-options';

/** `liveconfig versions --to TARGET`. */
export const versions: Command = {
  name: 'versions',
  summary: 'List who changed the live config, when and why',
  help: `Usage: liveconfig versions --to TARGET [options]

Lists the versions, newest first, and marks the current one with "*".
Exits with 1 if the live config is not the latest version. "liveconfig versions TARGET" works too.

Options:
${TARGET_HELP}
${COMMON_HELP}`,

  async run(args) {
    const usage = 'Name one folder or other target, as in "liveconfig versions --to config-site".';
    const { values, positionals } = parseCommand(args, TARGET_OPTIONS, [[0, 1], usage]);
    if (positionals.length && values.to !== undefined) throw new CommandError(MISUSE, usage);
    const chosen = await chooseTarget({ ...values, to: values.to ?? positionals.at(0) });
    const { versions: records, current, problem } = await chosen.target.history();
    if (!records.length) throw nothingPublished(chosen);
    const width = String(records[0].version).length;
    return {
      lines: [
        ...records.map(({ version, publishedAt, description, author }) =>
          [
            `${version === current ? '*' : ' '} ${String(version).padStart(width)}`,
            publishedAt,
            description,
            author && `(${author})`,
          ]
            .filter(Boolean)
            .join('  '),
        ),
        ...(problem ? [problem] : []),
      ],
      json: { current, versions: records, problem },
      hasFindings: !!problem,
    };
  },
};
