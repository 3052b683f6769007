import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';

/** @import { RequestListener } from 'node:http' */
/** @import { AddressInfo } from 'node:net' */

/** @type {Record<string, string>} */
const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
};

/**
 * Starts an HTTP server on a free loopback port. `close` also cuts its open connections.
 * @param {RequestListener} [listener]
 */
export async function listen(listener) {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = /** @type {AddressInfo} */ (server.address());
  const close = () => server.close().closeAllConnections();
  return { server, port, origin: `http://127.0.0.1:${port}`, close };
}

/** @type {RequestListener} */
export const notFound = (_, response) => void response.writeHead(404).end();

/**
 * A static host with a built app at `base`. It reads `site` anew for each request.
 * @param {{ folder: string, hasFallback?: boolean }} site
 * @returns {RequestListener}
 */
export function staticFiles(site, base = '/') {
  return (request, response) => {
    const { pathname } = new URL(request.url ?? '/', 'http://127.0.0.1');
    const asked = join(site.folder, pathname.slice(base.length));
    const isPage = !extname(pathname) || (site.hasFallback && !existsSync(asked));
    const file = isPage ? join(site.folder, 'index.html') : asked;
    if (!pathname.startsWith(base) || !existsSync(file)) return notFound(request, response);
    const type = TYPES[extname(file)] ?? 'application/octet-stream';
    response.writeHead(200, { 'Content-Type': type, 'Cache-Control': 'no-cache' });
    response.end(readFileSync(file));
  };
}

/**
 * Serves scripts by their names, and a page that runs `main.js` unless it is given another `body`.
 * The page is at every other path, or only at `/` if there is a `backend` for the rest.
 * @param {Record<string, string | Uint8Array>} scripts
 * @param {{ body?: string, backend?: RequestListener }} [options]
 * @returns {RequestListener}
 */
export function scriptPage(scripts, options = {}) {
  const { body = '<script type="module" src="/main.js"></script>', backend } = options;
  return (request, response) => {
    const [name] = (request.url ?? '/').slice(1).split('?');
    const isScript = Object.hasOwn(scripts, name);
    if (backend && name && !isScript) return backend(request, response);
    response.setHeader('Content-Type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(isScript ? scripts[name] : `<!doctype html>${body}`);
  };
}
