import { Command, CommandError, MISUSE } from './command';
import { serve } from './commands/serve';

const COMMANDS: readonly Command[] = [serve];

const HELP = `Usage: liveconfig COMMAND [options]

Commands:
${COMMANDS.map(({ name, summary }) => `  ${name.padEnd(10)}${summary}`).join('\n')}

"liveconfig COMMAND --help" describes one command.
Exit codes: 0 fine, 1 findings, 2 misuse.`;

const isHelp = (arg: string): boolean => arg === '--help' || arg === '-h';

async function main([name, ...args]: string[]): Promise<void> {
  if (name === undefined) throw new CommandError(MISUSE, `Name a command.\n\n${HELP}`);
  if (isHelp(name)) return console.log(HELP);
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (!command) throw new CommandError(MISUSE, `"${name}" is not a command.\n\n${HELP}`);
  return args.some(isHelp) ? console.log(command.help) : command.run(args);
}

try {
  await main(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof CommandError)) throw error;
  console.error(`liveconfig: ${error.message}`);
  process.exitCode = error.exitCode;
}
