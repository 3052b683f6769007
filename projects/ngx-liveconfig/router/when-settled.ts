import { RemoteConfig } from 'ngx-liveconfig';
import { filter, Observable, take } from 'rxjs';

/** Emits once, as soon as there is more than defaults or the wait is over. */
export function whenSettled(config: RemoteConfig): Observable<unknown> {
  return config.status$.pipe(
    filter((status) => !status.loading),
    take(1),
  );
}
