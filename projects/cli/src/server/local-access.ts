import { IncomingMessage, ServerResponse } from 'node:http';
import { HttpError } from './route';

const LOCAL_HOST = /^(([a-z\d-]+\.)*localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

/**
 * Lets in pages of this machine and no others. Listening on loopback is not enough: any site that
 * the developer visits can send requests here, or point its own name at 127.0.0.1.
 */
export function admitLocal({ headers }: IncomingMessage, response: ServerResponse): void {
  const { host = '', origin } = headers;
  response.setHeader('Vary', 'Origin');
  if (!LOCAL_HOST.test(host)) {
    throw new HttpError(403, `The Host "${host}" is not local. Use localhost or 127.0.0.1.`);
  }
  if (origin === undefined) return;
  if (!LOCAL_HOST.test(/^https?:\/\/(.*)/.exec(origin)?.[1] ?? '')) {
    throw new HttpError(403, `The Origin "${origin}" is not local. Open the app on localhost.`);
  }
  response.setHeader('Access-Control-Allow-Origin', origin);
  response.setHeader('Access-Control-Allow-Credentials', 'true');
  response.setHeader('Access-Control-Expose-Headers', 'ETag');
}
