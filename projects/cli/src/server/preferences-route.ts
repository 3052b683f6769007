import { IncomingMessage } from 'node:http';
import { readBody } from './read-body';
import { HttpError, pathOf, requireWrites, Route } from './route';
import { ServedPreferences, Write } from './served-preferences';

const LIMIT = { bytes: 1024 * 1024, message: 'The write is over 1 MiB.' };

function userOf(request: IncomingMessage): string {
  const path = pathOf(request);
  try {
    return decodeURIComponent(path.slice(path.lastIndexOf('/') + 1));
  } catch {
    throw new HttpError(400, 'The user in the address is not percent-encoded UTF-8.');
  }
}

async function readWrite(request: IncomingMessage): Promise<Write> {
  const { name, value, device, sequence } = (await readBody(request, LIMIT)).values;
  const wrong = (message: string): HttpError => new HttpError(400, message);
  if (typeof name !== 'string') throw wrong('Give "name" as a string.');
  if (value === undefined) throw wrong('Give a "value", or null to remove the name.');
  if (typeof device !== 'string') throw wrong('Give "device" as a string.');
  if (typeof sequence !== 'number') throw wrong('Give "sequence" as a number.');
  return { name, value, device, sequence };
}

/** What `restPreferences()` speaks. The path ends in the user: GET reads all, PATCH writes one name. */
export function preferencesRoute(options: { allowWrites: boolean }): Route {
  const preferences = new ServedPreferences();
  return {
    GET(request, response) {
      const body = preferences.read(userOf(request));
      response.writeHead(200, {
        'Content-Type': 'application/json; charset=utf-8',
        'Cache-Control': 'no-store',
      });
      response.end(body);
      return Promise.resolve();
    },
    async PATCH(request, response) {
      requireWrites(options);
      preferences.write(userOf(request), await readWrite(request));
      response.writeHead(204).end();
    },
  };
}
