import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';
import { followEnvironment } from '../environment-record';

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

/** A kind, a user, what the note is about, and last its value. */
type Row = readonly unknown[];

const keyOf = (row: Row): string => JSON.stringify(row.slice(0, -1));

function readRows(data: unknown): readonly Row[] {
  return (data as Row[]).map((row) => [...row.slice(0, -1), String(row.at(-1))]);
}

function withNote(rows: readonly Row[], subject: Row, value: string | undefined): readonly Row[] {
  const notes = new Map(rows.map((row) => [keyOf(row), row]));
  if (value === undefined) notes.delete(JSON.stringify(subject));
  else notes.set(JSON.stringify(subject), [...subject, value]);
  // Forgetting an exposure only repeats it, whereas forgetting a refusal would enrol the user.
  const rank = ([kind]: Row): number => (kind === 'exposed' ? 0 : 1);
  return [...notes.values()].sort((a, b) => rank(a) - rank(b)).slice(-MAX_NOTES);
}

/** `onLate` is called when slow storage answers. */
export function openExperimentRecord(engine: ɵEngine, onLate: () => void): ExperimentRecord {
  const record = followEnvironment(engine, {
    name: 'experiments',
    empty: [],
    read: readRows,
    onLate,
  });
  let indexed: readonly Row[] | undefined;
  let notes: ReadonlyMap<string, string>;

  function subjectOf(kind: NoteKind, about: readonly string[]): Row {
    return [kind, kind === 'forced' ? 0 : ɵjson.hashJson([engine.context().id]), ...about];
  }

  function find(key: string): string | undefined {
    if (indexed !== record().value()) {
      indexed = record().value();
      notes = new Map(indexed.map((row) => [keyOf(row), String(row.at(-1))]));
    }
    return notes.get(key);
  }

  return {
    get loaded() {
      return record().loaded;
    },
    hasAnswered: () => record().hasAnswered(),
    get(kind, ...about) {
      const key = JSON.stringify(subjectOf(kind, about));
      // Another tab may have logged this exposure already.
      if (kind === 'exposed' && find(key) === undefined) record().refresh();
      return find(key);
    },
    set(value, kind, ...about) {
      const subject = subjectOf(kind, about);
      record().edit((rows) => withNote(rows, subject, value));
    },
  };
}
