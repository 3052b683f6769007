import { configFor } from './content.mjs';
import { placeOf, USERS } from './owner.mjs';

export const NETWORK_FAULTS = [
  ...['reset', 'reset-midway', 'stall', 'stall-midway', 'truncate', 'truncate-cleanly'],
  ...['reorder', 'trickle', 'throttle', 'server-error', 'login-page', 'lagging-edge'],
];
export const HEARTBEAT = 100_000;
const ADDRESS = /^(.*?\/)(config|events|preferences)\/?([^/?]*)[^?]*(.*)$/;
const PING = 'data: changed\n\n';

/** The config, its event stream and users' preferences, behind a network that can be made to fail. */
export class Backend {
  releases = [];
  /** Each request meets one of `kinds`, with the chance `rate`. */
  faults = { kinds: [], rate: 0 };
  /** The older releases that an edge has served, as "shop/live/7". */
  lagged = new Set();
  #preferences = new Map();
  #streams = new Set();

  constructor(world) {
    this.world = world;
  }

  get latest() {
    return this.releases.length;
  }

  release(traits) {
    this.releases.push({ ...traits, number: this.latest + 1, at: this.world.clock.elapsed });
    for (const stream of this.#streams) this.#later(5, () => stream.write(PING));
  }

  /** Ends the open streams, or with `silence` leaves them open and mute as a dead proxy would. */
  cutStreams(how) {
    for (const stream of how === 'silence' ? [] : this.#streams) this.#later(0, stream[how]);
    this.#streams.clear();
  }

  preferenceOf(user, name) {
    return this.#preferences.get(user)?.[name]?.value;
  }

  /** The answer is fixed when the request arrives, so a slow one is out of date when it ends. */
  serve(exchange) {
    const { chance, note } = this.world;
    const { kinds, rate } = this.faults;
    const fault = chance.network.next() < rate ? chance.network.pick(kinds) : 'none';
    const [, base, route, user, query] = ADDRESS.exec(exchange.url);
    note(`network ${fault}`, exchange.url);
    const refuse = (status, fields, body) => {
      exchange.head(status, fields);
      return exchange.end(body);
    };
    if (fault === 'throttle') {
      const retryAfter = chance.network.pick([1, 20, 90]);
      return refuse(chance.network.pick([429, 503]), { 'retry-after': retryAfter });
    }
    if (fault === 'server-error') return refuse(500);
    if (fault === 'login-page') return refuse(200, { 'content-type': 'text/html' }, '<p>Sign in');

    // A write has its effect even if its answer is lost.
    const [status, fields, body] =
      route === 'events'
        ? [200, { 'content-type': 'text/event-stream' }, ': open\n\n']
        : route === 'config'
          ? this.#config(exchange, { base, user, query }, fault === 'lagging-edge')
          : this.#preferencesOf(exchange, user);
    if (fault === 'stall') return undefined;
    if (fault === 'reset') return exchange.reset();
    const delay = chance.network.below(fault === 'reorder' ? 9000 : 30);
    return this.#later(delay, () => {
      const hasLength = route !== 'events' && fault !== 'truncate-cleanly';
      exchange.head(status, { ...fields, ...(hasLength && { 'content-length': body.length }) });
      return body ? this.#send(exchange, body, fault, route === 'events') : exchange.end();
    });
  }

  async #send(exchange, body, fault, isStream) {
    const { network } = this.world.chance;
    const { latest } = this;
    // A ping for a stream that is still trickling queues up behind its first bytes.
    const missed = () => (this.latest > latest ? PING : '');
    const finish = (rest) =>
      isStream ? this.#stream(exchange, rest + missed()) : exchange.end(rest);
    if (['none', 'reorder', 'lagging-edge'].includes(fault)) return finish(body);
    const cut = 1 + network.below(body.length - 1);
    await exchange.write(body.slice(0, cut));
    const endings = {
      'stall-midway': () => undefined,
      'reset-midway': exchange.reset,
      truncate: exchange.hangUp,
      'truncate-cleanly': () => exchange.end(),
      trickle: () => finish(body.slice(cut)),
    };
    return this.#later(network.below(fault === 'trickle' ? 12_000 : 50), endings[fault]);
  }

  #stream(exchange, text) {
    const beat = () => {
      if (exchange.isOver()) this.#streams.delete(exchange);
      if (!this.#streams.has(exchange)) return undefined;
      this.#later(HEARTBEAT, beat);
      return exchange.write(': alive\n\n');
    };
    this.#streams.add(exchange);
    this.#later(HEARTBEAT, beat);
    return exchange.write(text);
  }

  #config({ headers }, { base, user, query }, isLagging) {
    const { chance, setup } = this.world;
    const lag = isLagging ? 1 + chance.network.below(2) : 0;
    const release = this.releases[Math.max(this.latest - lag, 1) - 1];
    // The same for every owner, so a marker that goes astray is confirmed, not corrected.
    const etag = `"${release.number}"`;
    const fields = { etag, 'last-modified': new Date(release.number * 60_000).toUTCString() };
    const id = headers['x-user'] ?? user;
    const visitor = {
      base,
      app: new URLSearchParams(query).get('app'),
      environment: headers['x-environment'],
      user: USERS.includes(id) ? id : 'guest',
    };
    if (release.number < this.latest) this.lagged.add(`${placeOf(visitor)}/${release.number}`);
    if (headers['if-none-match'] === etag) return [304, fields, ''];
    return [200, fields, JSON.stringify(configFor(setup.source, visitor, release))];
  }

  #preferencesOf({ body }, user) {
    const held = this.#preferences.get(user) ?? {};
    this.#preferences.set(user, held);
    if (body) {
      const write = JSON.parse(body);
      const last = held[write.name];
      if (last?.device !== write.device || last.sequence < write.sequence) held[write.name] = write;
    }
    const values = Object.values(held).map(({ name, value }) => [name, value]);
    return [200, {}, JSON.stringify(Object.fromEntries(values))];
  }

  #later(delay, work) {
    this.world.clock.schedule(work, delay);
  }
}
