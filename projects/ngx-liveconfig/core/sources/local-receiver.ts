import { ConfigHost, wrap } from '../client/config-host';
import { toSnapshot } from '../model/config-snapshot';
import { SourceSnapshot } from '../model/config-source';

/**
 * For a source that makes values between fetches, out of what it already holds. `at` is when the
 * backend sent that. Such values count as cached ones until the backend has answered in this launch.
 */
export function openLocalReceiver({
  store,
  sync,
  now,
}: ConfigHost): (answer: SourceSnapshot, at: number, isConfirmed?: boolean) => void {
  const { origin, receive } = store;
  let hasRemote = false;
  let isLocal = false;
  wrap(store, {
    origin: () => (origin() === 'remote' && !hasRemote ? 'cached' : origin()),
    receive(snapshot) {
      hasRemote ||= !isLocal;
      isLocal = false;
      return receive(snapshot);
    },
  });

  return (answer, at, isConfirmed) => {
    const state = sync.state();
    isLocal = !isConfirmed;
    // A context of 0 matches none, so the fetch that a new user is owed still goes out.
    sync.receive(toSnapshot(answer, now()), {
      at: state?.at ?? at,
      askedAt: isConfirmed ? now() : state?.askedAt,
      marker: answer.marker,
      context: state?.context ?? 0,
    });
    isLocal = false;
  };
}
