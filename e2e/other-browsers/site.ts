import { existsSync, readFileSync } from 'node:fs';
import { RequestListener, ServerResponse } from 'node:http';
import { extname, join } from 'node:path';
import { json } from 'node:stream/consumers';
import type { Sight } from '../fixtures/other-browsers/sight';

/** Hosts the built app, its config and its stream of pings. */
export class Site {
  url = '';
  /** Whether requests for the config and the stream fail. The app itself still loads. */
  isDown = false;
  fetches = 0;
  readonly streams = new Set<ServerResponse>();
  /** The last report of each page that was opened with `?report=NAME`. */
  readonly sights = new Map<string, Sight>();
  #config: object = { theme: 'clay' };

  constructor(readonly build: string) {}

  /** Changes the config, and tells no one. */
  save(config: object): void {
    this.#config = config;
  }

  publish(config: object): void {
    this.save(config);
    for (const stream of this.streams) stream.write('data: changed\n\n');
  }

  readonly listener: RequestListener = (request, response) => {
    const [, name, report] = new URL(request.url ?? '/', this.url).pathname.split('/');
    response.setHeader('Cache-Control', 'no-cache');
    if (name === 'sights') {
      json(request)
        .then((sight) => this.sights.set(report, sight as Sight))
        // A browser may be killed halfway through a report.
        .catch(() => undefined)
        .finally(() => response.end());
    } else if (name !== 'config.json' && name !== 'events') {
      this.#sendFile(extname(name) ? name : 'index.html', response);
    } else if (this.isDown) {
      response.destroy();
    } else if (name === 'events') {
      this.streams.add(response.on('close', () => this.streams.delete(response)));
      response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write(':\n\n');
    } else {
      this.fetches++;
      response.writeHead(200, { 'Content-Type': 'application/json' });
      response.end(JSON.stringify(this.#config));
    }
  };

  #sendFile(name: string, response: ServerResponse): void {
    const file = join(this.build, name);
    if (!existsSync(file)) return void response.writeHead(404).end();
    response.setHeader('Content-Type', name.endsWith('.js') ? 'text/javascript' : 'text/html');
    response.end(readFileSync(file));
  }
}
