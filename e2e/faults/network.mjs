import { BehaviorSubject } from 'rxjs';

/**
 * The device's `fetch`, on `node:http`. The platform's own cannot tell when the bytes that a server
 * has sent have all come in, and the virtual clock must wait for that.
 */
export class Network {
  online$ = new BehaviorSubject(true);
  #open = new Set();

  constructor(world, loopback) {
    this.world = world;
    this.loopback = loopback;
  }

  setOnline(isOnline) {
    if (!isOnline) this.dropAll();
    if (isOnline !== this.online$.value) this.online$.next(isOnline);
  }

  dropAll() {
    for (const fail of this.#open) fail();
  }

  fetch = (path, { signal, ...init }) =>
    new Promise((resolve, reject) => {
      const { backend, chance, clock } = this.world;
      let exchange;
      let body;
      const forget = () => {
        this.#open.delete(fail);
        departure.unsubscribe();
        exchange?.abort();
      };
      const fail = (error = new TypeError('Failed to fetch')) => {
        if (!this.#open.has(fail)) return;
        forget();
        reject(error);
        body?.error(error);
      };
      const client = {
        head({ statusCode: status, headers }) {
          const stream = () => new ReadableStream({ start: (own) => (body = own), cancel: forget });
          resolve(new Response(status === 304 ? null : stream(), { status, headers }));
        },
        chunk: (chunk) => body.enqueue(chunk),
        end() {
          forget();
          body?.close();
        },
        failure: () => fail(),
      };
      const departure = clock.schedule(async () => {
        if (!this.online$.value) return fail();
        exchange = await this.loopback.open(path, init, client);
        return backend.serve(exchange);
      }, chance.network.below(20));
      this.#open.add(fail);
      if (signal.aborted) fail(signal.reason);
      signal.addEventListener('abort', () => fail(signal.reason));
    });
}
