import { Signal, signal } from '@angular/core';
import { ConfigEvent } from 'ngx-liveconfig/core';
import { Observable } from 'rxjs';
import type { Moment } from './tape';

const MAX_ENTRIES = 200;

/** An event, and when it happened. */
export interface TimelineEntry {
  readonly at: number;
  readonly event: ConfigEvent;
}

/** The latest events, newest first. */
export function recordTimeline(moments$: Observable<Moment>): Signal<readonly TimelineEntry[]> {
  const entries = signal<readonly TimelineEntry[]>([]);
  moments$.subscribe(({ at, event }) => {
    if (event) entries.update((earlier) => [{ at, event }, ...earlier].slice(0, MAX_ENTRIES));
  });
  return entries;
}
