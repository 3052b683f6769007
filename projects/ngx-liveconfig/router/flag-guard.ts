import { EnvironmentInjector, inject, runInInjectionContext } from '@angular/core';
import { Router, UrlTree } from '@angular/router';
import { RemoteConfig } from 'ngx-liveconfig';
import { FlagKey } from 'ngx-liveconfig/core';
import { map, Observable } from 'rxjs';
import { GUARDED_FLAG } from './guarded-flags';
import { RouteWatcher } from './route-watcher';
import { whenSettled } from './when-settled';

/** Options of {@link flagGuard}. Its functions may call `inject()`. */
export interface FlagGuardOptions {
  /** Where to go while the flag is off. Without it, the guard just refuses. */
  readonly redirectTo?: string | (() => string | UrlTree);
  /** Takes the user to `redirectTo`, or else to `/`, if the flag turns off while they are here. */
  readonly leaveWhenOff?: boolean;
  /** Called once the user has been taken off the route, with its URL: the place for a notice. */
  readonly onLeave?: (url: string) => void;
}

/**
 * A guard for `canMatch`, `canActivate` or `canActivateChild` that passes while a flag is on.
 * It waits only while there are nothing but defaults. A flag is not access control.
 */
export function flagGuard(
  flag: FlagKey,
  options: FlagGuardOptions = {},
): () => Observable<boolean | UrlTree> {
  const { redirectTo, leaveWhenOff, onLeave } = options;

  function guard(): Observable<boolean | UrlTree> {
    const injector = inject(EnvironmentInjector);
    const router = inject(Router);
    const config = inject(RemoteConfig);
    const target = (): UrlTree => {
      const url =
        typeof redirectTo === 'function' ? runInInjectionContext(injector, redirectTo) : redirectTo;
      return url instanceof UrlTree ? url : router.parseUrl(url ?? '/');
    };
    if (leaveWhenOff) {
      inject(RouteWatcher).watch(guard, {
        flag,
        config,
        target,
        onLeave: (url) => runInInjectionContext(injector, () => onLeave?.(url)),
      });
    }
    return whenSettled(config).pipe(
      map(() => !!config.get(flag) || (redirectTo !== undefined && target())),
    );
  }

  return Object.assign(guard, { [GUARDED_FLAG]: flag });
}
