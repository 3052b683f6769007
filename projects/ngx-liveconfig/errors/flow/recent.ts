import { ɵEngine } from 'ngx-liveconfig/internal';
import { Subscription } from 'rxjs';

/** Names that are forgotten after a while. It uses timers, which the device's clock cannot stretch. */
export class Recent {
  readonly #timers = new Map<string, Subscription>();

  constructor(private readonly after: ɵEngine['after']) {}

  get size(): number {
    return this.#timers.size;
  }

  has(name: string): boolean {
    return this.#timers.has(name);
  }

  /** Remembers a name for this long from now. */
  add(name: string, duration: number): void {
    this.delete(name);
    this.#timers.set(
      name,
      this.after(duration, () => this.#timers.delete(name)),
    );
  }

  delete(name: string): void {
    this.#timers.get(name)?.unsubscribe();
    this.#timers.delete(name);
  }
}
