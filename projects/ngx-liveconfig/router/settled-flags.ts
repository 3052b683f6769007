import { RemoteConfig } from 'ngx-liveconfig';
import { FlagKey } from 'ngx-liveconfig/core';
import { filter, map, Observable, take } from 'rxjs';

/** Whether all the flags are on, as soon as there is more than defaults or the wait is over. */
export function settledFlags(config: RemoteConfig, flags: readonly FlagKey[]): Observable<boolean> {
  return config.status$.pipe(
    filter((status) => !status.loading),
    take(1),
    map(() => flags.every((flag) => config.get(flag))),
  );
}
