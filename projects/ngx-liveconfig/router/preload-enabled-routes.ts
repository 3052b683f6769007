import { inject, Injectable, Injector } from '@angular/core';
import { PreloadingStrategy, Route, Router, Routes } from '@angular/router';
import { RemoteConfig } from 'ngx-liveconfig';
import { catchError, map, Observable, of, switchMap } from 'rxjs';
import { guardedFlags } from './guarded-flags';
import { whenSettled } from './when-settled';

function pathTo(target: Route, routes: Routes): Route[] | undefined {
  for (const route of routes) {
    const rest = route === target ? [] : pathTo(target, route.children ?? []);
    if (rest) return [route, ...rest];
  }
  return undefined;
}

/**
 * Preloads every lazy route but those behind a `flagGuard` whose flag is off.
 *
 * @example
 * ```ts
 * provideRouter(routes, withPreloading(PreloadEnabledRoutes))
 * ```
 */
@Injectable({ providedIn: 'root' })
export class PreloadEnabledRoutes implements PreloadingStrategy {
  readonly #injector = inject(Injector);

  preload(route: Route, load: () => Observable<unknown>): Observable<unknown> {
    const path = pathTo(route, this.#injector.get(Router).config) ?? [route];
    const flags = path.flatMap(guardedFlags);
    const config = flags.length ? this.#injector.get(RemoteConfig) : undefined;
    // `details` is no exposure: the user has not met the route yet.
    const allowed$ = config
      ? whenSettled(config).pipe(map(() => flags.every((flag) => config.details(flag).value)))
      : of(true);
    return allowed$.pipe(
      switchMap((isAllowed) => (isAllowed ? load() : of(null))),
      // A failed preload is tried again when the user goes there.
      catchError(() => of(null)),
    );
  }
}
