import { ExperimentAssignment } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson, ɵopenSharedRecord } from 'ngx-liveconfig/internal';

const MAX_USERS = 10;

/** Variants by experiment id. */
export type Variants = Readonly<Record<string, string>>;
type Entry = readonly [user: number, variants: Variants];

/** The variants that the last few users of this device have been given. */
export interface Enrolments {
  /** Those of the client's present user. */
  readonly get: () => Variants;
  readonly set: (variants: Variants) => void;
}

/** The assignments may come from storage, and so be of any shape. */
export function variantsOf(
  experiments?: Readonly<Record<string, ExperimentAssignment | null>>,
): Variants {
  return Object.fromEntries(
    Object.entries(experiments ?? {}).flatMap(([id, assignment]) =>
      typeof assignment?.variant === 'string' ? [[id, assignment.variant]] : [],
    ),
  );
}

function isEntry(entry: unknown): entry is Entry {
  if (!Array.isArray(entry) || entry.length !== 2) return false;
  const [user, variants]: unknown[] = entry;
  return (
    Number.isFinite(user) &&
    ɵjson.isRecord(variants) &&
    Object.values(variants).every((variant) => typeof variant === 'string')
  );
}

function readEntries(data: unknown): readonly Entry[] {
  if (Array.isArray(data) && data.every(isEntry)) return data;
  throw new TypeError('It is not a list of users and their variants.');
}

/** `onLate` is called when slow storage answers. */
export function openEnrolments(engine: ɵEngine, onLate: () => void): Enrolments {
  const record = ɵopenSharedRecord<readonly Entry[]>(engine, {
    name: 'enrolments',
    owner: engine.state().owner,
    empty: [],
    read: readEntries,
    onLate,
  });
  const present = (): number => ɵjson.hashJson([engine.context().id]);
  const find = (entries: readonly Entry[], user: number): Variants =>
    entries.find(([other]) => other === user)?.[1] ?? {};

  return {
    get() {
      record.refresh();
      return find(record.value(), present());
    },
    set(variants) {
      const user = present();
      const known = find(record.value(), user);
      if (ɵjson.isEqual(variants, known)) return;
      record.edit((entries) => {
        // A variant that this tab has not seen yet is the older one, and so the one to keep.
        const older = Object.entries(find(entries, user)).filter(
          ([experiment]) => !Object.hasOwn(known, experiment),
        );
        const entry: Entry = [user, { ...variants, ...Object.fromEntries(older) }];
        return [...entries.filter(([other]) => other !== user), entry].slice(-MAX_USERS);
      });
    },
  };
}
