import { Finding } from './finding';

/** The input was read and something is wrong with it. */
export const FINDINGS = 1;
/** The command cannot run as it was given. */
export const MISUSE = 2;

/** What a command has to say, for people and for `--json`. */
export interface Result {
  /** What must be read first, even before the findings. */
  readonly lead?: readonly string[];
  readonly lines: Iterable<string>;
  readonly json: object;
  /** Findings beside the result. They go to standard error, so that the result can be piped. */
  readonly asides?: readonly Finding[];
  /** What went wrong without failing the command, for standard error. */
  readonly warnings?: readonly string[];
  readonly hasFindings?: boolean;
}

/** A subcommand of `liveconfig`. */
export interface Command {
  readonly name: string;
  /** One line for the list of commands. */
  readonly summary: string;
  /** What `--help` prints. */
  readonly help: string;
  /** Gets the arguments after the name. To fail, throw a {@link CommandError}. */
  run(args: string[]): Promise<Result | undefined>;
}

/** Ends the command with a message instead of a stack trace. */
export class CommandError extends Error {
  constructor(
    readonly exitCode: typeof FINDINGS | typeof MISUSE,
    message: string,
    readonly findings: readonly Finding[] = [],
  ) {
    super(message);
  }
}

/** The last lines of each command's help. */
export const COMMON_HELP = `      --json              Print the result as JSON
  -h, --help              Show this text`;
