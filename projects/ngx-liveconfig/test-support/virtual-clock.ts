import { ConfigScheduler } from 'ngx-liveconfig/core';

declare const scheduler: {
  postTask(work: () => void, options: { priority: 'background' }): Promise<void>;
};

/** Lets every pending promise run, without waiting for any real time. */
export function settle(): Promise<void> {
  // Firefox passes a message through another process, where it races the tasks of `import()`.
  if ('mozInnerScreenX' in globalThis) {
    return scheduler.postTask(() => undefined, { priority: 'background' });
  }
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}

/** Timers and a wall clock that move only when told to, and can be moved apart. */
export class VirtualClock implements ConfigScheduler {
  private elapsed = 0;
  private offset = Date.UTC(2030, 0, 1);
  private readonly timers = new Set<{ at: number; work: () => void }>();

  get pendingTimers() {
    return this.timers.size;
  }

  now() {
    return this.offset + this.elapsed;
  }

  schedule(work: () => void, delay = 0) {
    const timer = { at: this.elapsed + delay, work };
    this.timers.add(timer);
    return { unsubscribe: () => void this.timers.delete(timer) };
  }

  /** Sets the wall clock forward or back, as a user might. Timers do not notice. */
  jump(by: number) {
    this.offset += by;
  }

  async advance(by: number) {
    const end = this.elapsed + by;
    for (;;) {
      await settle();
      const [next] = [...this.timers].sort((a, b) => a.at - b.at);
      if (!next || next.at > end) break;
      this.timers.delete(next);
      this.elapsed = next.at;
      next.work();
    }
    this.elapsed = end;
  }
}
