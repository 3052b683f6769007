import { timingSafeEqual } from 'node:crypto';
import { IncomingMessage } from 'node:http';
import { HttpError } from '../server/route';

/**
 * Lets in the console's own page and no other. Unlike `serve`, it can write to production, so a page
 * on another port of this machine is a stranger too.
 */
export function admitOwnPage({ headers: { host, origin }, socket }: IncomingMessage): void {
  if (!['127.0.0.1', 'localhost'].some((name) => host === `${name}:${socket.localPort}`)) {
    throw new HttpError(403, 'The console answers only at the address that its command printed.');
  }
  if (origin !== undefined && origin !== `http://${host}`) {
    throw new HttpError(403, 'The console answers only its own page.');
  }
}

export function requireToken(given: string | null | undefined, token: string): void {
  const [a, b] = [Buffer.from(given ?? ''), Buffer.from(token)];
  if (a.length === b.length && timingSafeEqual(a, b)) return;
  throw new HttpError(
    401,
    'Open the whole address that "liveconfig console" printed. Each start has a new one.',
  );
}
