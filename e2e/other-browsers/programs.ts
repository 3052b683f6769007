import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { findProgram } from './find-program.mjs';

export interface Program {
  /** Resolves to the first line that it prints. */
  firstLine(): Promise<string>;
  /** Kills it with all that it has started. */
  stop(): Promise<void>;
}

export function pathOf(name: string): string {
  const path = findProgram(name);
  if (!path) throw new Error(`${name} is missing. Run: node e2e/other-browsers/install.mjs`);
  return path;
}

/** The programs of one test. They have its folder for a home, and no proxy or desktop of the user's. */
export class Programs {
  readonly #started: Program[] = [];
  /** All that they have printed as errors. */
  log = '';

  constructor(readonly home: string) {}

  start(name: string, args: readonly string[], env: Record<string, string> = {}): Program {
    const child = spawn(pathOf(name), args, {
      env: {
        PATH: process.env['PATH'],
        HOME: this.home,
        TMPDIR: this.home,
        DBUS_SESSION_BUS_ADDRESS: 'disabled:',
        NO_AT_BRIDGE: '1',
        ...env,
      },
      // A process group of its own, so that a browser's helpers end with it.
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const closed = once(child, 'close');
    const printed = once(child.stdout.setEncoding('utf8'), 'data');
    child.stderr.setEncoding('utf8').on('data', (text: string) => (this.log += text));
    let isStopped = false;
    const program: Program = {
      firstLine: async () => {
        const ended = closed.then(() => Promise.reject(new Error(`${name} ended: ${this.log}`)));
        const [text] = await Promise.race([printed, ended]);
        return String(text).split('\n')[0];
      },
      async stop() {
        try {
          if (!isStopped) process.kill(-child.pid!, 'SIGKILL');
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
        }
        isStopped = true;
        await closed;
      },
    };
    this.#started.push(program);
    return program;
  }

  async stopAll(): Promise<void> {
    await Promise.all(this.#started.map((program) => program.stop()));
  }
}
