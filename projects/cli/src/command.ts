/** A subcommand of `liveconfig`. */
export interface Command {
  readonly name: string;
  /** One line for the list of commands. */
  readonly summary: string;
  /** What `--help` prints. */
  readonly help: string;
  /** Gets the arguments after the name. To fail, throw a {@link CommandError}. */
  run(args: string[]): Promise<void>;
}

/** The input was read and something is wrong with it. */
export const FINDINGS = 1;
/** The command cannot run as it was given. */
export const MISUSE = 2;

/** Ends the command with a message instead of a stack trace. */
export class CommandError extends Error {
  constructor(
    readonly exitCode: typeof FINDINGS | typeof MISUSE,
    message: string,
  ) {
    super(message);
  }
}
