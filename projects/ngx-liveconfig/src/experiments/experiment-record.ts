import { ɵConfigHost, ɵhashJson } from 'ngx-liveconfig/core';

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

/** `onLate` is called when slow storage answers. */
export function openExperimentRecord(host: ɵConfigHost, onLate: () => void): ExperimentRecord {
  // An entry without a value is one that this launch has removed, whatever slow storage says.
  let notes = new Map<string, string | undefined>();
  let isOpen = false;
  const keyOf = (kind: NoteKind, about: readonly string[]): string =>
    JSON.stringify([
      kind,
      kind === 'forced' ? 0 : ɵhashJson([host.sync.fullContext().id]),
      ...about,
    ]);

  function save(): void {
    const kept = [...notes].filter(([, value]) => value !== undefined);
    // Forgetting an exposure only repeats it, whereas forgetting a refusal would enrol the user.
    const rank = ([key]: (typeof kept)[number]): number => (key.startsWith('["exposed"') ? 0 : 1);
    const rows = kept.sort((a, b) => rank(a) - rank(b)).slice(-MAX_NOTES);
    record.save(rows.map(([key, value]) => [...(JSON.parse(key) as unknown[]), value]));
  }

  const record = host.openRecord('experiments', (data) => {
    const stored = (data as unknown[][]).map(
      (row) => [JSON.stringify(row.slice(0, -1)), String(row.at(-1))] as const,
    );
    const isChanged = notes.size > 0;
    notes = new Map([...stored, ...notes]);
    if (!isOpen) return;
    if (isChanged) save();
    onLate();
  });
  isOpen = true;

  return {
    loaded: record.loaded,
    hasAnswered: record.hasAnswered,
    get: (kind, ...about) => notes.get(keyOf(kind, about)),
    set(value, kind, ...about) {
      notes.set(keyOf(kind, about), value);
      save();
    },
  };
}
