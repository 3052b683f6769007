import { IncomingMessage, ServerResponse } from 'node:http';
import { readBody } from './read-body';
import { Handler, requireWrites, Route } from './route';
import { Revision, ServedConfig } from './served-config';

/** The most that a client reads. */
const LIMIT = { bytes: 16 * 1024 * 1024, message: 'The config is over 16 MiB.' };

function isHeld({ headers }: IncomingMessage, { etag }: Revision): boolean {
  // A proxy that compresses makes the tag weak.
  const tags = headers['if-none-match']?.split(',').map((tag) => tag.trim().replace(/^W\//, ''));
  return !!tags?.some((tag) => tag === etag || tag === '*');
}

function send(response: ServerResponse, { body, etag }: Revision, status = 200): void {
  response.statusCode = status;
  response.setHeader('ETag', etag);
  // No answer lags here. Without a time, apps would hold off a template with a lower version number.
  response.setHeader('Last-Modified', new Date().toUTCString());
  // Keep a copy, but ask before each use.
  response.setHeader('Cache-Control', 'no-cache');
  if (status === 304) return void response.end();
  response.setHeader('Content-Type', 'application/json; charset=utf-8');
  response.setHeader('Content-Length', Buffer.byteLength(body));
  response.end(body);
}

/** GET reads the config, PUT replaces it in memory, and DELETE goes back to the file. */
export function configRoute(config: ServedConfig, options: { allowWrites: boolean }): Route {
  const read: Handler = async (request, response) => {
    const revision = await config.current();
    send(response, revision, isHeld(request, revision) ? 304 : 200);
  };
  const write =
    (change: (request: IncomingMessage) => Promise<Revision>): Handler =>
    async (request, response) => {
      requireWrites(options);
      send(response, await change(request));
    };
  return {
    GET: read,
    HEAD: read,
    PUT: write(async (request) => config.write(await readBody(request, LIMIT))),
    DELETE: write(() => config.reset()),
  };
}
