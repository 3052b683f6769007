import { ɵEngine } from 'ngx-liveconfig/internal';

/** A launch clears its own mark within this time, so an older mark is that of a launch that hung. */
export const MARK_LIFETIME = 10_000;
const MARK_MARGIN = 5000;
const MAX_MARKS = 20;

/** How launches have gone on one snapshot. */
export interface Trial {
  /** The hash of the snapshot's values. */
  readonly snapshot: number;
  readonly failures: number;
  /** When each launch began that has not ended yet. */
  readonly marks: readonly number[];
}

/**
 * Changes the stored trial of a snapshot. Tabs share it, so it is read afresh each time. `isSync`
 * tells whether storage can be written while a page closes.
 */
export function updateTrial(
  engine: ɵEngine,
  snapshot: number,
  change: (trial: Trial, isSync: boolean) => Trial,
  done?: (trial: Trial) => void,
): void {
  let trial: Trial = { snapshot, failures: 0, marks: [] };
  const record = engine.openRecord(
    'trial',
    (data) => {
      const stored = data as Trial;
      if (
        !Array.isArray(stored.marks) ||
        ![stored.failures, ...stored.marks].every(Number.isFinite)
      )
        throw new TypeError();
      if (stored.snapshot === snapshot) trial = stored;
    },
    engine.state().owner,
  );
  const apply = (isSync: boolean): void => {
    const known = trial;
    const changed = change(known, isSync);
    record.save(() => {
      // If the first read failed, the one before this write may have found the trial after all.
      const next = trial === known ? changed : change(trial, isSync);
      return { ...next, marks: next.marks.slice(-MAX_MARKS) };
    });
    done?.(changed);
  };
  if (record.hasAnswered()) apply(true);
  else void record.loaded.then(() => apply(false));
}

/** Counts the launches that hung. A mark from the future says nothing, since the clock has moved. */
export function countHangs(trial: Trial, now: number): Trial {
  const hung = trial.marks.filter((mark) => now - mark > MARK_LIFETIME + MARK_MARGIN);
  const marks = trial.marks.filter((mark) => mark <= now && !hung.includes(mark));
  return { ...trial, failures: trial.failures + hung.length, marks };
}
