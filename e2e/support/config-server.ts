import { CLI } from './paths';
import { startNode } from './start-node.mjs';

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
  const args = [CLI, 'serve', file, '--port', '0', ...flags];
  const server = await startNode(args, /^Serving .* at (http\S+) /m);
  const requests = () => server.output().match(/^[A-Z]+ \/(?!preferences\/)\S* \d{3}/gm) ?? [];
  return { ...server, file, requests };
}
