import { isPlatformServer, Location } from '@angular/common';
import { inject, PLATFORM_ID } from '@angular/core';
import {
  GuardResult,
  NavigationCancel,
  NavigationStart,
  RedirectCommand,
  Router,
  RouterStateSnapshot,
} from '@angular/router';
import { UpdateGate, ɵGateState } from 'ngx-liveconfig/gate';
import { ɵEngine } from 'ngx-liveconfig/internal';
import {
  filter,
  finalize,
  map,
  Observable,
  skipWhile,
  startWith,
  switchMap,
  take,
  takeUntil,
  tap,
} from 'rxjs';

/**
 * A guard for `canActivate` or `canActivateChild` that refuses while the gate blocks, open routes
 * aside. A refused deep link stays in the address bar, and is followed when the gate lifts.
 */
export function updateGateGuard(
  _route: unknown,
  { url }: RouterStateSnapshot,
): Observable<GuardResult> {
  const gate = inject(UpdateGate);
  const state = inject(ɵGateState);
  const engine = inject(ɵEngine);
  const router = inject(Router);
  const location = inject(Location);
  const isServer = isPlatformServer(inject(PLATFORM_ID));
  const isFirst = !router.getCurrentNavigation()?.previousNavigation;
  const isRefused = (): boolean =>
    state.decision().isBlocking && !state.isBypassed() && !state.isOpen(url);

  // Leaving the navigation pending instead would keep the app from ever becoming stable.
  function resumeLater(): void {
    router.events
      .pipe(
        filter((event) => event instanceof NavigationCancel),
        take(1),
        tap(() => location.replaceState(url)),
        switchMap(() => gate.state$),
        skipWhile(isRefused),
        take(1),
        takeUntil(router.events.pipe(filter((event) => event instanceof NavigationStart))),
      )
      // The router believes that it is at `/` already, and would skip a navigation to there.
      .subscribe(
        () => void router.navigateByUrl(url, { replaceUrl: true, onSameUrlNavigation: 'reload' }),
      );
  }

  // Angular's server answers 404 unless a navigation succeeds. This router serves one request, and
  // an empty outlet is what the browser shows too.
  function renderShell(): RedirectCommand {
    router.resetConfig([{ path: '', children: [] }]);
    return new RedirectCommand(router.parseUrl('/'), { skipLocationChange: true });
  }

  // Neither a version that never comes nor storage that hangs may keep the user out.
  const patience = engine.after(state.patience, engine.publish);
  const isWaiting = (): boolean =>
    engine.status().loading || (!patience.closed && state.isUndecided());

  return engine.changes$.pipe(
    startWith(undefined),
    filter(() => state.isOpen(url) || !isWaiting()),
    finalize(() => patience.unsubscribe()),
    take(1),
    map(() => {
      if (!isRefused()) return true;
      if (isServer) return renderShell();
      if (isFirst) resumeLater();
      return false;
    }),
  );
}
