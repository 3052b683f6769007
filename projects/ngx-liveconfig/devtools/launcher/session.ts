import { InjectionToken, Signal, WritableSignal } from '@angular/core';
import type { DevtoolsOptions } from '../config-devtools';
import type { Provenance } from '../recording/provenance';
import type { TimelineEntry } from '../recording/timeline';

/** What the feature hands to the lazy parts. It has been recording since the app started. */
export interface Session {
  readonly isOpen: WritableSignal<boolean>;
  readonly launcher: DevtoolsOptions['launcher'];
  readonly timeline: Signal<readonly TimelineEntry[]>;
  readonly provenance: readonly Provenance[];
}

export const SESSION = new InjectionToken<Session>('DEVTOOLS_SESSION');
