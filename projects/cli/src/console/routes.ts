import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { ServerResponse } from 'node:http';
import { extname, join } from 'node:path';
import { CommandError, MISUSE } from '../command';
import { readBody } from '../server/read-body';
import { HttpError, Route } from '../server/route';
import { LostRace } from '../targets/target';
import { Call } from './calls';
import { requireToken } from './guard';

const BODY_LIMIT = {
  bytes: 4 * 2 ** 20,
  message: 'The request is over 4 MiB. Publish a file instead.',
};
const TYPES: Readonly<Record<string, string>> = { '.js': 'text/javascript', '.css': 'text/css' };

function answer(response: ServerResponse, type: string, body: string | Buffer): void {
  response.writeHead(200, {
    'Content-Type': `${type}; charset=utf-8`,
    'Cache-Control': 'no-store',
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Referrer-Policy': 'no-referrer',
  });
  response.end(body);
}

function pageRoute(html: string, token: string): Route {
  return {
    async GET({ url = '' }, response) {
      requireToken(new URLSearchParams(url.split('?')[1]).get('token'), token);
      const nonce = randomBytes(16).toString('base64');
      const policy = [
        "default-src 'none'",
        "script-src 'self'",
        `style-src 'self' 'nonce-${nonce}'`,
        "connect-src 'self'",
        'img-src data:',
        "base-uri 'none'",
        "form-action 'none'",
        "frame-ancestors 'none'",
      ];
      response.setHeader('Content-Security-Policy', policy.join('; '));
      answer(response, 'text/html', html.replaceAll('CSP_NONCE', nonce));
    },
  };
}

function toHttpError(error: unknown): unknown {
  if (!(error instanceof CommandError)) return error;
  const lines = [error.message, ...error.findings.map(({ message, cure }) => `${message} ${cure}`)];
  return new HttpError(error instanceof LostRace ? 409 : 422, lines.join(' '));
}

function callRoute(call: Call, token: string): Route {
  return {
    async POST(request, response) {
      requireToken(request.headers.authorization?.replace('Bearer ', ''), token);
      const { body } = await readBody(request, BODY_LIMIT);
      const output = await call(body).catch((error) => Promise.reject(toHttpError(error)));
      answer(response, 'application/json', JSON.stringify(output));
    },
  };
}

/** The page, its scripts and styles, which hold no data and need no token, and its calls. */
export function consoleRoutes(
  folder: string,
  calls: Readonly<Record<string, Call>>,
  token: string,
): Map<string, Route> {
  if (!existsSync(folder)) {
    throw new CommandError(
      MISUSE,
      `The console's page is missing from ${folder}. Install the package again.`,
    );
  }
  const routes = new Map([
    ['/', pageRoute(readFileSync(join(folder, 'index.html'), 'utf8'), token)],
  ]);
  for (const file of readdirSync(folder).filter((name) => TYPES[extname(name)])) {
    const content = readFileSync(join(folder, file));
    routes.set(`/${file}`, {
      GET: async (_, response) => answer(response, TYPES[extname(file)], content),
    });
  }
  for (const [name, call] of Object.entries(calls))
    routes.set(`/api/${name}`, callRoute(call, token));
  return routes;
}
