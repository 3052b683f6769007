import { Subscription } from 'rxjs';
import { Runtime } from '../io/runtime';

// Timers stand still while a device sleeps, so a far-off moment is approached in steps.
const MAX_WAIT = 60_000;

/** Knows which steps of ramps have come. */
export interface StepClock {
  /** The answer for each time that has been asked about. */
  readonly steps: Map<number, boolean>;
  /** The answer changes once, just before `onStep`, and stays if the device's clock goes back. */
  readonly hasCome: (at: number) => boolean;
}

/** `onStep` gets the earliest of the times that have just come. */
export function createStepClock(
  { after, changes$, lifetime, now, publishSoon }: Runtime,
  isPaused: () => boolean | undefined,
  onStep: (at: number) => void,
): StepClock {
  const steps = new Map<number, boolean>();
  let timer: Subscription | undefined;

  function check(): void {
    timer?.unsubscribe();
    if (isPaused()) return;
    const time = now();
    let first = Infinity;
    for (const [at, hasCome] of steps) {
      if (hasCome) continue;
      first = Math.min(first, at);
      steps.set(at, at <= time);
    }
    // `onStep` publishes, which leads here again for the step after it.
    if (first <= time) onStep(first);
    else if (first < Infinity) timer = after(Math.min(first - time, MAX_WAIT), check, true);
  }

  changes$.subscribe(check);
  globalThis.addEventListener?.('visibilitychange', check, true);
  lifetime.add(() => globalThis.removeEventListener?.('visibilitychange', check, true));

  return {
    steps,
    hasCome(at) {
      if (!steps.has(at)) {
        steps.set(at, at <= now());
        publishSoon();
      }
      return steps.get(at)!;
    },
  };
}
