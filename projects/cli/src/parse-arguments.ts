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

// No argument can hold this, so it can mark one.
const MARK = '\0';

/** Reads a command's options, with `--json`, and as many operands as it takes. */
export function parseCommand<const T extends Options>(
  args: string[],
  options: T,
  [amounts, usage]: readonly [amounts: number | readonly number[], usage: string],
): ReturnType<typeof parseArgs<{ options: T; allowPositionals: true }>> {
  const takesValue = (arg = ''): boolean =>
    Object.entries(options).some(
      ([name, { type, short }]) => type === 'string' && [`--${name}`, `-${short}`].includes(arg),
    );
  // The parser would take the operand of `set offset -5` for an option.
  const isNegative = (arg: string, index: number): boolean =>
    /^-\d/.test(arg) && !takesValue(args[index - 1]);
  const parsed = parseArguments({
    args: args.map((arg, index) => (isNegative(arg, index) ? MARK + arg : arg)),
    allowPositionals: true,
    options: { ...options, json: { type: 'boolean' } } as T,
  });
  const positionals = parsed.positionals.map((operand) => operand.replace(MARK, ''));
  if (![amounts].flat().includes(positionals.length)) throw new CommandError(MISUSE, usage);
  return { ...parsed, positionals };
}

/** Splits the `NAME=VALUE` of an option. */
export function splitPair(option: string, pair: string, example: string): [string, string] {
  const index = pair.indexOf('=');
  if (index < 1) throw new CommandError(MISUSE, `${option} is "${pair}". Write ${example}.`);
  return [pair.slice(0, index), pair.slice(index + 1)];
}
