import { createApplication } from '@angular/platform-browser';
import { flagNames } from './flag-names';
import { Sdk, Session } from './sdks/sdk';

const SDKS: Record<string, () => Promise<Sdk>> = {
  'Map.get': async () => (await import('./sdks/map')).map,
  'ngx-liveconfig, localStorage': async () => (await import('./sdks/liveconfig')).onLocalStorage,
  'ngx-liveconfig, withPersistence()': async () => (await import('./sdks/liveconfig')).persistent,
  Firebase: async () => (await import('./sdks/firebase')).firebase,
  GrowthBook: async () => (await import('./sdks/growthbook')).growthbook,
  Unleash: async () => (await import('./sdks/unleash')).unleash,
  OpenFeature: async () => (await import('./sdks/openfeature')).openfeature,
};

// A tab has one SDK, so the calls below have one target, as they do in an app.
let session: Session;

const readAll = () => session.flags.map((flag) => session.read(flag));

async function prepare(name: string, count: number): Promise<() => Session> {
  const [sdk, { injector }] = await Promise.all([SDKS[name](), createApplication()]);
  const names = flagNames(count);
  return () => sdk(names, injector);
}

/** A first launch. */
export async function fetchFlags(name: string, count: number) {
  session = (await prepare(name, count))();
  await session.fetched();
  return readAll();
}

/** A later launch, timed until the first flag reads as on. */
export async function launch(name: string, count: number) {
  const setUp = await prepare(name, count);
  const start = performance.now();
  session = setUp();
  const isFirstReadCached = session.read(session.flags[0]);
  if (!isFirstReadCached) {
    await session.cached();
    session.read(session.flags[0]);
  }
  const end = performance.now();
  const values = JSON.stringify(readAll());
  return { isFirstReadCached, sinceFirstCall: end - start, sinceNavigation: end, values };
}

// Each read has another flag and adds to the result, so none can be dropped or hoisted.
function countOn(sdk: Session, flags: readonly unknown[]): number {
  let count = 0;
  for (const flag of flags) count += +(sdk.read(flag) === true);
  return count;
}

/** Reads all flags, in a scattered order, again and again for about `duration` milliseconds. */
export function timeReads(duration: number) {
  const flags = session.flags.map((_, n, all) => all[(n * 7919) % all.length]);
  const start = performance.now();
  let [time, sweeps, flagsOn] = [0, 0, 0];
  while (time < duration) {
    flagsOn += countOn(session, flags);
    sweeps++;
    time = performance.now() - start;
  }
  return { time, sweeps, flagsOn };
}
