import { EnvironmentInjector } from '@angular/core';

/** An SDK that has just been set up. `F` is how its API names a flag. */
export interface Session<F = unknown> {
  readonly flags: readonly F[];
  read(flag: F): boolean;
  /** The SDK's earliest sign that it has read its cache. */
  cached(): Promise<unknown>;
  /** On a first launch, resolves when the backend's values can be read. */
  fetched(): Promise<unknown>;
}

/** Sets an SDK up for flags that are off by default, with a backend on the page's origin. */
export type Sdk<F = unknown> = (names: readonly string[], app: EnvironmentInjector) => Session<F>;
