import { InjectionToken } from '@angular/core';
import { ɵPATCH_SOURCE } from 'ngx-liveconfig/gate-page';
import { Observable } from 'rxjs';

/** Something that downloads new versions in the background, such as a service worker. */
export interface PatchSource {
  /** Emits an id, such as a hash, each time a version has been downloaded. */
  readonly ready$: Observable<string>;
  /** Looks for a new version, and resolves when it is downloaded or there is none. */
  check(): Promise<unknown>;
  /** Makes the downloaded version the one that the next page load gets. The gate then reloads. */
  apply(): Promise<unknown>;
}

/** Provide this to give the gate a {@link PatchSource}. */
export const PATCH_SOURCE: InjectionToken<PatchSource> = ɵPATCH_SOURCE;
