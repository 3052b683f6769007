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

type Options = NonNullable<ParseArgsConfig['options']>;

/** Reads a command's options, with `--json`, and as many operands as it takes. */
export function parseCommand<const T extends Options>(
  args: string[],
  options: T,
  [amount, usage]: readonly [amount: number, usage: string],
): ReturnType<typeof parseArgs<{ options: T; allowPositionals: true }>> {
  const parsed = parseArguments({
    args,
    allowPositionals: true,
    options: { ...options, json: { type: 'boolean' } } as T,
  });
  if (parsed.positionals.length !== amount) throw new CommandError(MISUSE, usage);
  return parsed;
}

/** Splits the `NAME=VALUE` of an option. */
export function splitPair(option: string, pair: string, example: string): [string, string] {
  const index = pair.indexOf('=');
  if (index < 1) throw new CommandError(MISUSE, `${option} is "${pair}". Write ${example}.`);
  return [pair.slice(0, index), pair.slice(index + 1)];
}
