import { Observable, Subscription } from 'rxjs';
import { StoredRecord } from '../storage/stored-record';
import { ConfigClient } from './config-client';
import { ConfigEvent, ConfigStatus } from './config-status';

/** Time, chance, network, storage and notification, as the parts of a client share them. */
export interface ConfigRuntime {
  /** Ends when the client is destroyed. */
  readonly lifetime: Subscription;
  /** Emits after each change of state, when all of it is in place. */
  readonly changes$: Observable<void>;
  /** Whether the device is online. Replays. */
  readonly online$: Observable<boolean>;
  readonly now: () => number;
  readonly random: () => number;
  /** A timer that ends with the client. */
  readonly after: (delay: number, work: () => void) => Subscription;
  /** Tells subscribers of a change of state, and then of the events. */
  readonly publish: (...events: ConfigEvent[]) => void;
  /** Wraps every notification from now on. */
  readonly notifyThrough: (run: (notify: () => void) => void) => void;
  /**
   * Opens a record of this app and environment. `onData` gets the stored data, at once if storage
   * is synchronous, and throws to say that it is unusable.
   */
  readonly openRecord: (name: string, onData: (data: unknown) => void) => StoredRecord;
}

/** What a feature sees of its client. */
export interface ConfigHost extends ConfigRuntime {
  readonly client: ConfigClient;
  readonly status: () => ConfigStatus;
  /** A number that changes whenever a value may have. */
  readonly revision: () => number;
}

/** A feature. It runs once, as its client is created. */
export type ConfigPlugin = (host: ConfigHost) => void;
