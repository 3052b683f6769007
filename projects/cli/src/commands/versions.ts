import { Command, CommandError, COMMON_HELP, MISUSE } from '../command';
import { parseArguments } from '../parse-arguments';
import { assertHasVersions, toFolder } from '../publish/publish-options';

/** `liveconfig versions --to DIR`. */
export const versions: Command = {
  name: 'versions',
  summary: 'List the versions in a publish folder',
  help: `Usage: liveconfig versions --to DIR [options]

Lists the versions, newest first, and marks the current one with "*".
Exits with 1 if the current file is not the latest version.

Options:
      --to DIR            The publish folder; "liveconfig versions DIR" works too
${COMMON_HELP}`,

  async run(args) {
    const { values, positionals } = parseArguments({
      args,
      allowPositionals: true,
      options: { to: { type: 'string' }, json: { type: 'boolean' } },
    });
    if (positionals.length > (values.to === undefined ? 1 : 0)) {
      throw new CommandError(
        MISUSE,
        'Name one folder, as in "liveconfig versions --to config-site".',
      );
    }
    const folder = toFolder(values.to ?? positionals[0]);
    assertHasVersions(folder);
    const records = folder.numbers().map((version) => folder.record(version));
    const [{ version: latest }] = records;
    const isPending = folder.isPending(latest);
    const live = records.at(isPending ? 1 : 0);
    const current = live && live.sha256 === folder.hashOfCurrent() ? live.version : null;
    const problem = isPending
      ? `The publish of version ${latest} has not finished. If it was killed, publish again.`
      : current === null
        ? `${folder.currentFile} was edited or removed. Restore it with "liveconfig rollback ${latest} --force".`
        : undefined;
    return {
      lines: [
        ...records.map(({ version, publishedAt, description }) =>
          [
            `${version === current ? '*' : ' '} ${String(version).padStart(String(latest).length)}`,
            publishedAt,
            description,
          ]
            .join('  ')
            .trimEnd(),
        ),
        ...(problem ? [problem] : []),
      ],
      json: { current, versions: records, problem },
      hasFindings: !!problem,
    };
  },
};
