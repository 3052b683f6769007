import { Route } from '@angular/router';
import { FlagKey } from 'ngx-liveconfig/core';

/** The property by which a guard tells which flag it stands for. */
export const GUARDED_FLAG = 'ɵguardedFlag';

export function guardsOf(route: Route | null): readonly unknown[] {
  return [route?.canMatch, route?.canActivate, route?.canActivateChild].flatMap(
    (guards) => guards ?? [],
  );
}

/** The flags of a route's own flag guards. */
export function guardedFlags(route: Route): FlagKey[] {
  return guardsOf(route).flatMap(
    (guard) => (guard as { [GUARDED_FLAG]?: FlagKey })[GUARDED_FLAG] ?? [],
  );
}
