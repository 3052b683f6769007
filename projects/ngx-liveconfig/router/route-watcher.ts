import { DestroyRef, inject, Injectable } from '@angular/core';
import { ActivatedRouteSnapshot, Router, UrlTree } from '@angular/router';
import { RemoteConfig } from 'ngx-liveconfig';
import { FlagKey } from 'ngx-liveconfig/core';
import { merge, Subscription } from 'rxjs';
import { guardsOf } from './guarded-flags';

/** What to do about one guard. */
export interface Watch {
  readonly flag: FlagKey;
  readonly config: RemoteConfig;
  readonly target: () => UrlTree;
  readonly onLeave: (url: string) => void;
}

function isBehind(guard: unknown, route: ActivatedRouteSnapshot): boolean {
  return (
    guardsOf(route.routeConfig).includes(guard) ||
    route.children.some((child) => isBehind(guard, child))
  );
}

/** Takes the user off a route whose flag has turned off. */
@Injectable({ providedIn: 'root' })
export class RouteWatcher {
  readonly #router = inject(Router);
  readonly #watches = new Map<unknown, Subscription>();

  constructor() {
    inject(DestroyRef).onDestroy(() => this.#watches.forEach((watch) => watch.unsubscribe()));
  }

  watch(guard: unknown, { flag, config, target, onLeave }: Watch): void {
    if (this.#watches.has(guard)) return;
    const router = this.#router;
    let triedFrom: string | undefined;

    const check = async (): Promise<void> => {
      const { url } = router;
      // A navigation under way may lead elsewhere by itself, and its end comes back here.
      if (config.status().loading || router.getCurrentNavigation()) return;
      if (config.get(flag) || !isBehind(guard, router.routerState.snapshot.root)) {
        triedFrom = undefined;
      } else if (triedFrom !== url) {
        // One try for each URL: a canDeactivate guard may refuse, and must not be asked for ever.
        triedFrom = url;
        await router.navigateByUrl(target(), { replaceUrl: true, onSameUrlNavigation: 'reload' });
        if (!isBehind(guard, router.routerState.snapshot.root)) onLeave(url);
      }
    };

    const subscription = merge(config.select(flag), config.status$, router.events).subscribe(
      // The router ends a navigation just after its last event.
      () => void Promise.resolve().then(() => (subscription.closed ? undefined : check())),
    );
    this.#watches.set(guard, subscription);
  }
}
