import { InjectionToken, Signal, WritableSignal } from '@angular/core';
import type { Provenance } from '../recording/provenance';
import type { TimelineEntry } from '../recording/timeline';

/** What the feature hands to the lazy parts. It has been recording since the app started. */
export interface Session {
  readonly isOpen: WritableSignal<boolean>;
  readonly launcher: 'bottom-right' | 'bottom-left' | 'none';
  readonly timeline: Signal<readonly TimelineEntry[]>;
  readonly provenance: readonly Provenance[];
}

export const SESSION = new InjectionToken<Session>('DEVTOOLS_SESSION');
