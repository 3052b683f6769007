import { once } from 'node:events';
import { createServer, IncomingMessage, ServerResponse } from 'node:http';
import { AddressInfo } from 'node:net';
import { CommandError, MISUSE } from '../command';
import { admitLocal } from './local-access';
import { HttpError, pathOf, Route } from './route';

const HOST = '127.0.0.1';

/** A server that is listening. */
export interface RunningServer {
  readonly origin: string;
  /** Stops listening and ends every connection, open streams included. */
  close(): void;
}

/** What {@link startServer} needs. */
export interface ServerOptions {
  readonly port: number;
  /** By path. A last segment of `*` stands for any one that is not empty. */
  readonly routes: ReadonlyMap<string, Route>;
  /** Throws to turn a request away. By default, any page of this machine is let in. */
  readonly admit?: typeof admitLocal;
  readonly log: Pick<Console, 'log' | 'error'>;
}

function routeFor(routes: ServerOptions['routes'], path: string): Route | undefined {
  return routes.get(path) ?? routes.get(path.replace(/[^/]+$/, '*'));
}

async function dispatch(
  { routes, admit = admitLocal }: ServerOptions,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  admit(request, response);
  const route = routeFor(routes, pathOf(request));
  if (!route) throw new HttpError(404, `Nothing is here. Try ${[...routes.keys()].join(' or ')}.`);
  const { method = '', headers } = request;
  if (Object.hasOwn(route, method)) return route[method](request, response);

  const methods = Object.keys(route).join(', ');
  response.setHeader('Allow', methods);
  if (method !== 'OPTIONS') throw new HttpError(405, `${method} is not one of ${methods}.`);
  response.writeHead(204, {
    'Access-Control-Allow-Methods': methods,
    'Access-Control-Allow-Headers': headers['access-control-request-headers'] ?? '',
  });
  response.end();
}

function refuse(response: ServerResponse, error: Error): void {
  if (response.headersSent) return void response.destroy();
  response.writeHead(error instanceof HttpError ? error.status : 500, {
    'Content-Type': 'text/plain; charset=utf-8',
    'Cache-Control': 'no-store',
  });
  response.end(`${error.message}\n`);
}

export function toPort(text: string): number {
  if (/^\d+$/.test(text) && +text <= 65_535) return +text;
  throw new CommandError(MISUSE, `--port is "${text}". Give a number from 0 to 65535.`);
}

export function untilStopped(): Promise<unknown> {
  return new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
}

/** Serves routes on loopback, to pages and programs of this machine. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { port, log } = options;
  const server = createServer((request, response) => {
    const report = (reason = ''): void =>
      log.log(`${request.method} ${pathOf(request)} ${response.statusCode} ${reason}`.trimEnd());
    response.setHeader('X-Content-Type-Options', 'nosniff');
    dispatch(options, request, response).then(
      () => report(),
      (error: Error) => {
        refuse(response, error);
        report(error.message);
      },
    );
  });
  try {
    await once(server.listen(port, HOST), 'listening');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const problem = code === 'EADDRINUSE' ? 'is taken' : `cannot be used (${message})`;
    throw new CommandError(
      MISUSE,
      `Port ${port} ${problem}. Choose another with --port, or any free one with --port 0.`,
    );
  }
  return {
    origin: `http://${HOST}:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}
