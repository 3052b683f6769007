import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { CLI } from '../support/paths';

/** A running `liveconfig console`. */
export interface RunningConsole {
  /** The address that it printed, with the token. */
  readonly url: URL;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** Runs the built command in a folder, which also holds its drafts. */
export async function startConsole(
  folder: string,
  flags: readonly string[],
  env: NodeJS.ProcessEnv,
): Promise<RunningConsole> {
  const child = spawn(process.execPath, [CLI, 'console', '--no-open', ...flags], {
    cwd: folder,
    env: {
      ...env,
      XDG_STATE_HOME: folder,
      LIVECONFIG_AUTHOR: 'On call',
      LIVECONFIG_WEBHOOK: undefined,
    },
  });
  const closed = once(child, 'close');
  let errors = '';
  child.stderr.on('data', (text: Buffer) => (errors += text));
  const line = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).once('line', resolve);
    closed.then(() => reject(new Error(`liveconfig console ended: ${errors}`)), reject);
  });
  return {
    url: new URL(line),
    async stop(signal) {
      child.kill(signal);
      await closed;
    },
  };
}
