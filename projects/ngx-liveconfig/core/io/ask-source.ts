import { first, isObservable } from 'rxjs';
import { ConfigSource, SourceRequest, SourceResult } from '../model/config-source';

/** One answer from a source, in whatever form it gives it. An abort rejects even if it is ignored. */
export function askSource(source: ConfigSource, request: SourceRequest): Promise<SourceResult> {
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
