import { parseArgs, ParseArgsConfig } from 'node:util';
import { CommandError, MISUSE } from './command';

/** `parseArgs`, with its complaints turned into misuse. */
export function parseArguments<T extends ParseArgsConfig>(
  config: T,
): ReturnType<typeof parseArgs<T>> {
  try {
    return parseArgs(config);
  } catch (error) {
    const [problem] = (error as Error).message.split(/\.\s/);
    throw new CommandError(MISUSE, `${problem}. --help lists the options.`);
  }
}
