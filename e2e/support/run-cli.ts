import { execFile, spawnSync } from 'node:child_process';
import { CLI } from './paths';

/** Runs the built `liveconfig` command to its end. */
export function runCli(...args: string[]): {
  status: number | null;
  stdout: string;
  stderr: string;
} {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    encoding: 'utf8',
    timeout: 20_000,
  });
  return { status, stdout, stderr };
}

/** How a run of the command ended. `json` parses what it printed. */
export interface CliRun extends ReturnType<typeof runCli> {
  readonly signal: NodeJS.Signals | null;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Tests assert on its shape.
  readonly json: any;
}

/** How to run the command. `env` is its whole environment. */
export interface CliOptions {
  readonly env?: NodeJS.ProcessEnv;
  /** Ends the command with SIGKILL. */
  readonly signal?: AbortSignal;
  readonly timeout?: number;
}

/** Runs the command in a folder, beside other work. `nodeArgs` go to Node itself. */
export function startCli(
  cwd: string,
  args: string[],
  nodeArgs: string[] = [],
  { env, signal, timeout = 60_000 }: CliOptions = {},
): Promise<CliRun> {
  return new Promise((resolve) => {
    const options = { cwd, env, timeout, maxBuffer: Infinity };
    const child = execFile(
      process.execPath,
      [...nodeArgs, CLI, ...args],
      options,
      (_, stdout, stderr) =>
        resolve({
          status: child.exitCode,
          signal: child.signalCode,
          stdout,
          stderr,
          get json() {
            return args.includes('--json') && stdout ? JSON.parse(stdout) : undefined;
          },
        }),
    );
    signal?.addEventListener('abort', () => child.kill('SIGKILL'));
  });
}
