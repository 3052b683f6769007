import { Command, CommandError, FINDINGS, MISUSE, Result } from './command';
import { check } from './commands/check';
import { consoleCommand } from './commands/console';
import { defaults } from './commands/defaults';
import { diff } from './commands/diff';
import { maintenance, offerVersion, requireVersion } from './commands/gate';
import { get } from './commands/get';
import { preview } from './commands/preview';
import { publish } from './commands/publish';
import { pull } from './commands/pull';
import { rollback } from './commands/rollback';
import { rollout } from './commands/rollout';
import { serve } from './commands/serve';
import { set, unset } from './commands/set';
import { stale } from './commands/stale';
import { types } from './commands/types';
import { versions } from './commands/versions';
import { formatFindings } from './finding';
import { errorLines, jsonLines, toSafeParts } from './output';
import { suggest } from './suggest';

const GROUPS: Readonly<Record<string, readonly Command[]>> = {
  'Change what is live': [
    consoleCommand,
    set,
    unset,
    rollout,
    maintenance,
    requireVersion,
    offerVersion,
    publish,
    rollback,
  ],
  'See what is live': [get, pull, versions, diff, stale],
  'Work on a file': [check, preview, defaults, types, serve],
};
const COMMANDS = Object.values(GROUPS).flat();

const toRow = ({ name, summary }: Command): string => `  ${name.padEnd(17)}${summary}`;

const HELP = `Usage: liveconfig COMMAND [options]

${Object.entries(GROUPS)
  .map(([title, commands]) => [`${title}:`, ...commands.map(toRow)].join('\n'))
  .join('\n\n')}

"liveconfig COMMAND --help" describes one command.
Exit codes: 0 fine, 1 findings, 2 misuse.`;

const isHelp = (arg: string): boolean => arg === '--help' || arg === '-h';
const toHelp = (help: string): Result => ({ lines: help.split('\n'), json: { help } });

async function run([name, ...args]: string[]): Promise<Result | undefined> {
  if (name === undefined) throw new CommandError(MISUSE, `Name a command.\n\n${HELP}`);
  if (isHelp(name)) return toHelp(HELP);
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (command) return args.some(isHelp) ? toHelp(command.help) : command.run(args);
  const names = COMMANDS.map((known) => known.name);
  throw new CommandError(MISUSE, `"${name}" is not a command.${suggest(name, names)}\n\n${HELP}`);
}

async function write(stream: NodeJS.WriteStream, lines: Iterable<string>): Promise<void> {
  for (const text of toSafeParts(lines)) {
    const error = await new Promise((resolve) => {
      // A failure ends the process through the listener, before this resolves.
      stream.write(text, (failure) => setImmediate(resolve, failure));
    });
    if (error) return;
  }
}

async function main(args: string[]): Promise<number> {
  const isJson = args.includes('--json');
  try {
    const result = await run(args);
    if (!result) return 0;
    const { lead = [], asides = [], warnings = [] } = result;
    await write(process.stdout, isJson ? [] : lead);
    await write(process.stderr, formatFindings(asides));
    await write(process.stdout, isJson ? jsonLines(result.json) : result.lines);
    await write(
      process.stderr,
      warnings.map((warning) => `warning: ${warning}`),
    );
    return result.hasFindings ? FINDINGS : 0;
  } catch (thrown) {
    // The system's own words name the call and the path: a full disk, a folder that is read-only.
    const isSystemError = thrown instanceof Error && 'syscall' in thrown;
    const error = isSystemError ? new CommandError(MISUSE, thrown.message) : thrown;
    if (!(error instanceof CommandError)) throw error;
    const { message, findings, exitCode } = error;
    if (isJson) await write(process.stdout, jsonLines({ ok: false, error: message, findings }));
    else await write(process.stderr, errorLines(error));
    return exitCode;
  }
}

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may leave early.
    if (error.code !== 'EPIPE') throw error;
  });
}

// An app's keys file may have left a timer running.
process.exit(await main(process.argv.slice(2)));
