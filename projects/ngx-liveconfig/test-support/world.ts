import {
  ConfigClient,
  ConfigEvent,
  ConfigOptions,
  ConfigValues,
  createConfigClient,
} from 'ngx-liveconfig/core';
import { BehaviorSubject, Observable } from 'rxjs';
import { FakeBackend } from './fake-backend';
import { FakeStorage } from './fake-storage';
import { VirtualClock } from './virtual-clock';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

/** Everything that an observable emits from now on. */
export function collect<T>(values$: Observable<T>): T[] {
  const values: T[] = [];
  values$.subscribe((value) => values.push(value));
  return values;
}

export function current<T>(values$: Observable<T>): T {
  return collect(values$)[0];
}

/** One device and its backend. Each launch ends the one before it. */
export class World {
  readonly clock = new VirtualClock();
  readonly backend = new FakeBackend(this.clock);
  readonly storage = new FakeStorage(this.clock);
  readonly online$ = new BehaviorSubject(true);
  /** The events of the current launch. */
  events: ConfigEvent[] = [];
  client!: ConfigClient;

  options(options?: Partial<ConfigOptions>): ConfigOptions {
    const events: ConfigEvent[] = (this.events = []);
    const log = (_: string, event: ConfigEvent) => events.push(event);
    return {
      source: this.backend,
      storage: this.storage,
      scheduler: this.clock,
      online$: this.online$,
      logger: { warn: log, debug: log },
      ...options,
    };
  }

  create(options?: Partial<ConfigOptions>) {
    this.client?.destroy();
    return (this.client = createConfigClient(this.options(options)));
  }

  /** Starts a client, and runs whatever takes no time. */
  async launch(options?: Partial<ConfigOptions>) {
    void this.create(options).start();
    await this.clock.advance(0);
    return this.client;
  }

  /** Leaves these values in storage, as an earlier launch would. */
  async cache(values: ConfigValues, options?: Partial<ConfigOptions>) {
    this.backend.values = values;
    (await this.launch(options)).destroy();
    this.backend.requests.length = 0;
  }

  publish(values: ConfigValues) {
    this.backend.values = values;
    return this.client.fetch({ force: true });
  }

  eventsOf<T extends ConfigEvent['type']>(type: T) {
    return this.events.filter((event): event is ConfigEvent & { type: T } => event.type === type);
  }
}
