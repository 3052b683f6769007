import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { CLI } from './paths';

/** A running `liveconfig serve`. */
export interface ConfigServer {
  readonly url: string;
  readonly file: string;
  /** All that it has printed, on both streams. */
  output(): string;
  /** Its log of requests for anything but preferences, such as `GET /config.json 304`. */
  requests(): string[];
  /** Resolves to its exit code. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

/** Runs the built command on a free port, unless the flags name one. */
export async function startConfigServer(
  file: string,
  flags: readonly string[],
): Promise<ConfigServer> {
  const child = spawn(process.execPath, [CLI, 'serve', file, '--port', '0', ...flags]);
  const closed = once(child, 'close');
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => {
        output += text;
        const found = /^Serving .* at (http\S+) /m.exec(output);
        if (found) resolve(found[1]);
      });
    }
    closed.then(() => reject(new Error(`liveconfig serve ended: ${output}`)), reject);
  });
  return {
    url,
    file,
    output: () => output,
    requests: () => output.match(/^[A-Z]+ \/(?!preferences\/)\S* \d{3}/gm) ?? [],
    async stop(signal) {
      child.kill(signal);
      await closed;
      return child.exitCode;
    },
  };
}
