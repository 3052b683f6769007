import {
  computed,
  EnvironmentInjector,
  InjectionToken,
  NgZone,
  Signal,
  signal,
  Type,
} from '@angular/core';
import type { RemoteConfig } from 'ngx-liveconfig';
import type { ɵEngine, ɵfeatures } from 'ngx-liveconfig/internal';
import { Subject } from 'rxjs';
import { Provenance, recordProvenance } from '../recording/provenance';
import type { Moment, Tape } from '../recording/tape';
import { recordTimeline, TimelineEntry } from '../recording/timeline';

/**
 * What the app hands to the lazy parts. In a production build they run on their own copy of Angular
 * and of the library, so they can neither import the app's DI tokens nor track its signals.
 */
export interface Host {
  readonly devtools: { readonly isOpen: () => boolean; open(): void; close(): void };
  readonly launcher?: 'bottom-right' | 'bottom-left' | 'none';
  readonly engine: ɵEngine;
  readonly injector: EnvironmentInjector;
  readonly zone: NgZone;
  readonly tape: Tape;
  readonly configToken: Type<RemoteConfig>;
  readonly features: Pick<typeof ɵfeatures, 'SERVICES' | 'GateForcing'>;
  /** The lazy parts set this, and the app calls it when it opens or closes the panel. */
  onToggle?: () => void;
}

/** The host, with signals that the launcher and the panel can track. */
export interface Session {
  readonly host: Host;
  readonly isOpen: Signal<boolean>;
  readonly timeline: Signal<readonly TimelineEntry[]>;
  readonly provenance: readonly Provenance[];
}

export const SESSION = new InjectionToken<Session>('DEVTOOLS_SESSION');

export function openSession(host: Host): Session {
  const toggles = signal(0);
  host.onToggle = () => toggles.update((count) => count + 1);
  const moments$ = new Subject<Moment>();
  const session: Session = {
    host,
    isOpen: computed(() => {
      toggles();
      return host.devtools.isOpen();
    }),
    timeline: recordTimeline(moments$),
    provenance: host.tape.templates.map((template) => recordProvenance(template, moments$)),
  };
  host.tape.play((moment) => moments$.next(moment));
  return session;
}
