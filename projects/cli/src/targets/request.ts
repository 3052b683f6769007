import { CommandError, MISUSE } from '../command';

const TIMEOUT = 20_000;
// Twice what an app takes, since a service may indent a config that is at the limit.
const MAX_BYTES = 32 * 2 ** 20;
// With these, no connection was made.
const NOT_SENT =
  /^(ENOTFOUND|EAI_AGAIN|ECONNREFUSED|E\w+UNREACH|UND_ERR_CONNECT_TIMEOUT)$|CERT|SSL/;

/** A whole answer, of whichever status. */
export interface Answer {
  readonly status: number;
  readonly headers: Headers;
  readonly bytes: Buffer;
}

/** A request got no whole answer. The message names only the host, as an address may be a secret. */
export class Unreachable extends CommandError {
  constructor(
    host: string,
    reason: string,
    /** Whether the host may have acted on the request all the same. */
    readonly mayHaveArrived: boolean,
  ) {
    super(MISUSE, `${host} cannot be reached (${reason}). Check the address and the network.`);
  }
}

async function readBounded(response: Response): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > MAX_BYTES) throw new Error('the answer is over 32 MiB');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Sends one request, and follows no redirect, so that credentials go only where they were meant. */
export async function send(request: Request, timeout = TIMEOUT): Promise<Answer> {
  const signal = AbortSignal.timeout(timeout);
  try {
    const response = await fetch(request, { signal, redirect: 'manual' });
    const { status, headers } = response;
    return { status, headers, bytes: await readBounded(response) };
  } catch (error) {
    const { code, message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    const reason = signal.aborted ? `no answer in ${timeout / 1000} s` : (code ?? message);
    throw new Unreachable(new URL(request.url).host, reason, !NOT_SENT.test(reason));
  }
}
