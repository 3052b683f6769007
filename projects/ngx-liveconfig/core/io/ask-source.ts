import { first, isObservable } from 'rxjs';
import { assertPayloadSize, toSnapshot } from '../model/config-snapshot';
import { ConfigSource, SourceRequest, SourceResult, SourceSnapshot } from '../model/config-source';

/** One answer from a source, in whatever form it gives it. An abort rejects even if it is ignored. */
function ask(source: ConfigSource, request: SourceRequest): Promise<SourceResult> {
  const { signal } = request;
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    const answer = source.fetch(request);
    if (isObservable(answer)) {
      const subscription = answer.pipe(first()).subscribe({ next: resolve, error: reject });
      signal.addEventListener('abort', () => subscription.unsubscribe());
    } else {
      Promise.resolve(answer).then(resolve, reject);
    }
  });
}

/** A source's answer, checked and frozen. It is `held` itself if the source says that that stands. */
export async function askSource(
  source: ConfigSource,
  request: SourceRequest,
  held?: SourceSnapshot,
): Promise<SourceSnapshot> {
  const result = (await ask(source, request)) as SourceSnapshot & { readonly unchanged?: unknown };
  if (result?.unchanged && held) return held;
  const snapshot = toSnapshot(result);
  assertPayloadSize(JSON.stringify(snapshot.values).length);
  const sequence = Number.isFinite(result.sequence) ? result.sequence : undefined;
  return { ...snapshot, marker: result.marker, sequence } as SourceSnapshot;
}
