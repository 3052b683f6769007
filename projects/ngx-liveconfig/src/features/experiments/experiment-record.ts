import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';

const MAX_NOTES = 1000;

/** What is noted about an experiment. Only a forced variant belongs to the device, not to a user. */
export type NoteKind = 'decision' | 'exposed' | 'forced';

/** Remembers decisions, exposures and forced variants. */
export interface ExperimentRecord {
  readonly loaded: Promise<void>;
  readonly hasAnswered: () => boolean;
  /** `about` is an experiment's id and, for an exposure, the variant. */
  readonly get: (kind: NoteKind, ...about: string[]) => string | undefined;
  readonly set: (value: string | undefined, kind: NoteKind, ...about: string[]) => void;
}

function readRows(data: unknown): ReadonlyMap<string, string> {
  return new Map(
    (data as unknown[][]).map((row) => [JSON.stringify(row.slice(0, -1)), String(row.at(-1))]),
  );
}

/** `onLate` is called when slow storage answers. */
export function openExperimentRecord(engine: ɵEngine, onLate: () => void): ExperimentRecord {
  // An entry without a value is one that this launch has removed, whatever slow storage says.
  let notes = new Map<string, string | undefined>();
  // What storage held when it was last read.
  let stored: ReadonlyMap<string, string> = new Map();
  let isOpen = false;
  const keyOf = (kind: NoteKind, about: readonly string[]): string =>
    JSON.stringify([kind, kind === 'forced' ? 0 : ɵjson.hashJson([engine.context().id]), ...about]);

  function save(): void {
    const kept = [...notes].filter(([, value]) => value !== undefined);
    // Forgetting an exposure only repeats it, whereas forgetting a refusal would enrol the user.
    const rank = ([key]: (typeof kept)[number]): number => (key.startsWith('["exposed"') ? 0 : 1);
    const rows = kept.sort((a, b) => rank(a) - rank(b)).slice(-MAX_NOTES);
    record.save(() => rows.map(([key, value]) => [...(JSON.parse(key) as unknown[]), value]));
  }

  const record = engine.openRecord('experiments', (data) => {
    stored = readRows(data);
    const isChanged = notes.size > 0;
    notes = new Map([...stored, ...notes]);
    if (!isOpen) return;
    if (isChanged) save();
    onLate();
  });
  isOpen = true;
  const isInstant = record.hasAnswered() || !!engine.options.storage?.ɵmirror;

  /** Takes over what other tabs have changed, and only that: a write of this one may have failed. */
  function catchUp(): void {
    const before = stored;
    // An answer that comes later could be older than this tab's next write.
    let isNow = true;
    if (isInstant) engine.openRecord('experiments', (data) => isNow && (stored = readRows(data)));
    isNow = false;
    for (const key of new Set([...before.keys(), ...stored.keys()]))
      if (stored.get(key) !== before.get(key)) notes.set(key, stored.get(key));
  }

  return {
    loaded: record.loaded,
    hasAnswered: record.hasAnswered,
    get(kind, ...about) {
      const key = keyOf(kind, about);
      if (kind === 'exposed' && !notes.has(key)) catchUp();
      return notes.get(key);
    },
    set(value, kind, ...about) {
      catchUp();
      notes.set(keyOf(kind, about), value);
      save();
      // Reading the write back lets a later removal by another tab show as a change.
      catchUp();
    },
  };
}
