import { createHash } from 'node:crypto';

const LATENCY = 20;

/** A static host and a preferences service, behind a `fetch` that opens no socket. */
export class Backend {
  /** JSON bodies by file name, whatever the folder. */
  files = {};
  /** The preference writes that have arrived. */
  writes = [];
  /** The headers of each request for a file, also of one that failed. */
  requests = [];
  /** The experiments that apps have reported an exposure to. */
  exposures = [];
  isDown = false;
  /** A status and headers to answer with in place of a file. */
  failure;
  #clock;

  constructor(clock) {
    this.#clock = clock;
  }

  serve(values) {
    this.files['config.json'] = values;
  }

  fetch = async (url, { method, body, headers }) => {
    const isPreferences = url.includes('preferences/');
    const sent = new Headers(headers);
    if (!isPreferences) this.requests.push(sent);
    await this.#clock.wait(LATENCY);
    if (this.isDown) throw new TypeError('Failed to fetch');
    if (!isPreferences) return this.#file(url.split('?')[0].split('/').at(-1), sent);
    if (method === 'PATCH') this.writes.push(JSON.parse(body));
    return Response.json(Object.fromEntries(this.writes.map(({ name, value }) => [name, value])));
  };

  #file(name, sent) {
    if (this.failure) return new Response(null, this.failure);
    if (!this.files[name]) return new Response(null, { status: 404 });
    const text = JSON.stringify(this.files[name]);
    const etag = `"${createHash('sha1').update(text).digest('hex')}"`;
    if (sent.get('If-None-Match') === etag) return new Response(null, { status: 304 });
    return new Response(text, { headers: { etag, 'Content-Type': 'application/json' } });
  }
}
