import { ExperimentAssignment } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';
import * as z from 'zod/mini';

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

/** `onLate` is called when slow storage answers. */
export function openEnrolments(engine: ɵEngine, onLate: () => void): Enrolments {
  const schema = z.array(z.tuple([z.number(), z.record(z.string(), z.string())]));
  let entries: readonly Entry[] = [];
  let isOpen = false;
  const { owner } = engine.state();
  const present = (): number => ɵjson.hashJson([engine.context().id]);
  const find = (user: number): Variants => entries.find(([other]) => other === user)?.[1] ?? {};
  const put = (user: number, variants: Variants): void => {
    entries = [...entries.filter(([other]) => other !== user), [user, variants] as const].slice(
      -MAX_USERS,
    );
  };

  const merge = (data: unknown): void => {
    // The stored variant is the older one, and so the one to keep.
    for (const [user, variants] of schema.parse(data)) put(user, { ...find(user), ...variants });
  };

  const record = engine.openRecord(
    'enrolments',
    (data) => {
      merge(data);
      if (!isOpen) return;
      record.save(() => entries);
      onLate();
    },
    owner,
  );
  isOpen = true;
  const isInstant = record.hasAnswered() || !!engine.options.storage?.ɵmirror;

  return {
    get() {
      // Tabs share the record. An answer that comes later could be older than this tab's next write.
      let isNow = true;
      if (isInstant) engine.openRecord('enrolments', (data) => isNow && merge(data), owner);
      isNow = false;
      return find(present());
    },
    set(variants) {
      if (ɵjson.isEqual(variants, find(present()))) return;
      put(present(), variants);
      record.save(() => entries);
    },
  };
}
