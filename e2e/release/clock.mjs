import { setImmediate } from 'node:timers/promises';

const STEP = 50;

/** A `ConfigScheduler` on virtual time. */
export class Clock {
  #now = Date.UTC(2030, 0, 1);
  #tasks = [];

  now() {
    return this.#now;
  }

  schedule(work, delay = 0) {
    const task = { at: this.#now + Math.ceil(delay), work };
    this.#tasks.splice(this.#tasks.findLastIndex(({ at }) => at <= task.at) + 1, 0, task);
    return { unsubscribe: () => (this.#tasks = this.#tasks.filter((other) => other !== task)) };
  }

  wait(delay) {
    return new Promise((resolve) => this.schedule(resolve, delay));
  }

  /** Moves in small steps, since a real `BroadcastChannel` takes a turn of the event loop a message. */
  async advance(by) {
    const end = this.#now + by;
    for (;;) {
      await setImmediate();
      const next = Math.min(this.#now + STEP, end);
      if (this.#tasks[0]?.at <= next) {
        const { at, work } = this.#tasks.shift();
        this.#now = at;
        work();
      } else if (this.#now < end) this.#now = next;
      else return;
    }
  }

  /** Lets a second pass, and gives what the promise has resolved to by then. */
  async settle(promise) {
    await this.advance(1000);
    return Promise.race([promise, Promise.reject(new Error('A call did not end in a second.'))]);
  }
}
