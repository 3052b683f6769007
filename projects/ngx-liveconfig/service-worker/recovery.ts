import { DOCUMENT, isPlatformBrowser, Location } from '@angular/common';
import { ErrorHandler, inject, Injectable, PLATFORM_ID } from '@angular/core';
import { Navigation, NavigationEnd, NavigationError, Router } from '@angular/router';
import { ɵPage, ɵPATCH_SOURCE } from 'ngx-liveconfig/gate-page';
import { ɵEngine, ɵfeatures } from 'ngx-liveconfig/internal';
import type { PatchSource } from 'ngx-liveconfig/updates';
import { fromEvent } from 'rxjs';
import { deployedBuild, isAnotherBuild } from './deployed-build';
import { missingScripts } from './missing-scripts';

// How long the host gets to answer, and a patch source to download the new build.
const TIMEOUT = 5000;
const RELOADS_PER_MINUTE = 3;

// A failed import has no error type. These are the words of Chrome and Firefox, Safari and webpack.
const CHUNK_ERROR =
  /dynamically imported module|Importing a module script failed|not a valid JavaScript MIME type|Loading (CSS )?chunk \S+ failed/i;

// NG0750, for a `@defer` block without `@error`. In production the number is all that it says.
const DEFER_LOADING_FAILED = -750;

/** Reloads a page whose files are gone from the host, when that can help. */
@Injectable()
export class Recovery {
  readonly #engine = inject(ɵEngine);
  readonly #document = inject(DOCUMENT);
  readonly #router = inject(Router);
  readonly #location = inject(Location);
  readonly #page = inject(ɵPage);
  readonly #reloads = this.#page.reloads;
  readonly #patches = inject<PatchSource>(ɵPATCH_SOURCE, { optional: true });
  /** One missing file can be reported by both the worker and the router. They share a reload. */
  readonly #causes = new Set<string>();
  /**
   * Failures that may have been dealt with, as that of the gate's panel is. They count only once
   * there is another build, and are not worth the user's input.
   */
  readonly #hints = new Set<string>();
  /** The field that was edited last, until a navigation has left it behind. */
  #edited?: Node;
  #navigation: Navigation | null = null;
  #isOnline = true;

  constructor() {
    if (!isPlatformBrowser(inject(PLATFORM_ID))) return;
    this.#engine.online$.subscribe((isOnline) => (this.#isOnline = isOnline));
    this.#engine.lifetime.add(
      this.#router.events.subscribe((event) => {
        const error: unknown = event instanceof NavigationError && event.error;
        if (error instanceof Error && CHUNK_ERROR.test(error.message)) this.recover(error.message);
        if (event instanceof NavigationEnd && !this.#edited?.isConnected) this.#edited = undefined;
      }),
    );
    ɵfeatures.watchAppErrors(this.#engine, inject(ErrorHandler), (error) => {
      if ((error as { code?: unknown } | undefined)?.code === DEFER_LOADING_FAILED)
        this.recover('@defer');
    });
    const missing$ = missingScripts(this.#document, this.#router);
    const input$ = fromEvent(this.#document, 'input', { capture: true });
    this.#engine.aroundTimers(() => {
      this.#engine.lifetime.add(missing$.subscribe((url) => this.#note(url, this.#hints)));
      this.#engine.lifetime.add(input$.subscribe(({ target }) => (this.#edited = target as Node)));
    });
  }

  /** Reloads, once for each cause and deployed build, to where the router is heading. */
  recover(cause: string): void {
    this.#note(cause, this.#causes);
  }

  #note(cause: string, kind: Set<string>): void {
    if (!this.#isOnline) return;
    const isRunning = this.#causes.size + this.#hints.size > 0;
    // A query may differ on every load, and would make an old cause look new.
    kind.add(cause.replace(/\?\S*/g, ''));
    this.#navigation = this.#router.getCurrentNavigation() ?? this.#navigation;
    if (!isRunning) void this.#run();
  }

  async #run(): Promise<void> {
    const [build] = await Promise.all([
      // A device can say that it is online and reach nothing. A reload would then lose the app.
      this.#inTime(() => deployedBuild(this.#document.baseURI)),
      // A worker that has not heard of the deploy would answer the reload with the old build.
      this.#inTime(() => this.#patches?.check()),
    ]);
    const isDeployed = !!build && isAnotherBuild(build, this.#document);
    const causes = [...this.#causes, ...(isDeployed && !this.#edited ? this.#hints : [])];
    const navigation = this.#navigation;
    this.#causes.clear();
    this.#hints.clear();
    this.#navigation = null;
    if (build === undefined || !this.#isOnline || this.#engine.lifetime.closed) return;
    const fresh = causes
      .map((cause) => `recovery ${build} ${cause}`)
      .filter((reason) => !this.#reloads.has(reason));
    // The turn comes first, so that a cause that has to wait for one is not used up.
    if (!fresh.length || !this.#claimTurn()) return;
    if (!fresh.every((reason) => this.#reloads.claim(reason))) return;
    if (navigation) this.#show(navigation);
    // Loading the URL instead could take the old page from the HTTP cache, or just change the hash.
    this.#page.reload();
  }

  /** Ends a loop even if the host names its scripts anew in every answer. */
  #claimTurn(): boolean {
    const minute = Math.floor(this.#engine.now() / 60_000);
    for (let turn = 0; turn < RELOADS_PER_MINUTE; turn++) {
      if (this.#reloads.claim(`recovery turn ${minute} ${turn}`)) return true;
    }
    return false;
  }

  /** Leaves the history as the navigation would have. */
  #show({ finalUrl, extractedUrl, extras, previousNavigation }: Navigation): void {
    if (extras.skipLocationChange) return;
    const url = this.#router.serializeUrl(finalUrl ?? extractedUrl);
    if (extras.replaceUrl || !previousNavigation || this.#location.path(true) === url) {
      this.#location.replaceState(url, '', extras.state);
    } else {
      this.#location.go(url, '', extras.state);
    }
  }

  /** `undefined` if the work fails or takes too long. */
  #inTime<T>(work: () => Promise<T> | undefined): Promise<T | undefined> {
    return new Promise((resolve) => {
      const timer = this.#engine.after(TIMEOUT, () => resolve(undefined));
      void Promise.resolve()
        .then(work)
        .then(resolve, () => resolve(undefined))
        .then(() => timer.unsubscribe());
    });
  }
}
