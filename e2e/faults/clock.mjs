import { setImmediate } from 'node:timers/promises';

const MAX_TASKS = 100_000;

/** Virtual timers, and a wall clock that can be set apart from them. */
export class Clock {
  elapsed = 0;
  jumpedAt = -1;
  #offset = Date.UTC(2030, 0, 1);
  #tasks = [];
  #count = 0;

  now() {
    return this.#offset + this.elapsed;
  }

  jump(by) {
    this.#offset += by;
    this.jumpedAt = this.elapsed;
  }

  schedule(work, delay = 0) {
    const task = { at: this.elapsed + Math.ceil(delay), work };
    this.#tasks.splice(this.#tasks.findLastIndex(({ at }) => at <= task.at) + 1, 0, task);
    const unsubscribe = () => {
      const index = this.#tasks.indexOf(task);
      if (index >= 0) this.#tasks.splice(index, 1);
    };
    return { unsubscribe };
  }

  /**
   * Runs the tasks that fall due, one at a time. Time stands still while a task waits for a socket,
   * which is what lets a seed replay real traffic.
   */
  async advance(by) {
    const end = this.elapsed + by;
    await setImmediate();
    while (this.#tasks[0]?.at <= end) {
      if (++this.#count > MAX_TASKS) throw new Error('Timers or messages go on without end.');
      const { at, work } = this.#tasks.shift();
      this.elapsed = at;
      await work();
      await setImmediate();
    }
    this.elapsed = end;
  }
}
