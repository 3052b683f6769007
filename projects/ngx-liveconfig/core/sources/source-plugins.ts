import { Engine } from '../client/engine';
import { ConfigError } from '../model/config-error';
import { toSnapshot } from '../model/config-snapshot';
import { SourceSnapshot } from '../model/config-source';

/** Keeps a source's state apart for each client, since on a server one source serves many. */
export function perClient<T>(
  sourceName: string,
  create: (engine: Engine) => T,
): (engine?: Engine) => T {
  const states = new WeakMap<Engine, T>();
  return (engine) => {
    if (!engine) {
      throw new ConfigError(
        'invalid-option',
        `${sourceName}() must be asked by a client. A wrapper has to pass on the whole request.`,
      );
    }
    const state = states.get(engine) ?? create(engine);
    states.set(engine, state);
    return state;
  };
}

/** Hands in values that a source has made between fetches, of what the backend sent at `at`. */
export function handIn(
  { state, now, receive }: Engine,
  made: SourceSnapshot,
  at: number,
  isConfirmed?: boolean,
): void {
  // A context of 0 matches none, so the fetch that a new user is owed still goes out.
  const { sync = { at, context: 0 } } = state();
  receive({
    snapshot: toSnapshot(made, now()),
    sync: {
      ...sync,
      marker: made.marker,
      sequence: made.sequence,
      ...(isConfirmed && { askedAt: now() }),
    },
    from: isConfirmed ? undefined : 'local',
  });
}

/** The markers and versions that backends gave to what a client has fetched. */
export function versionsIn({ hooks, state }: Engine): readonly (string | undefined)[] {
  const { sync, fetched } = state();
  const inner = [...hooks].flatMap(({ versions }) => versions?.() ?? []);
  return inner.length ? inner : [sync?.marker, fetched.version];
}
