import { CLI } from '../support/paths';
import { startNode } from '../support/start-node.mjs';

/** A running `liveconfig console`. */
export interface RunningConsole {
  /** The address that it printed, with the token. */
  readonly url: URL;
  stop(signal?: NodeJS.Signals): Promise<unknown>;
}

/** Runs the built command in a folder, which also holds its drafts. */
export async function startConsole(
  folder: string,
  flags: readonly string[],
  env: NodeJS.ProcessEnv,
): Promise<RunningConsole> {
  const { url, stop } = await startNode([CLI, 'console', '--no-open', ...flags], /^(http\S+)\n/, {
    cwd: folder,
    env: {
      ...env,
      XDG_STATE_HOME: folder,
      LIVECONFIG_AUTHOR: 'On call',
      LIVECONFIG_WEBHOOK: undefined,
    },
  });
  return { url: new URL(url), stop };
}
