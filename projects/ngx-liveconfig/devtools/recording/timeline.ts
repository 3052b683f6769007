import { Signal, signal } from '@angular/core';
import { ConfigEvent } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';

const MAX_ENTRIES = 200;

/** An event, and when it happened. */
export interface TimelineEntry {
  readonly at: number;
  readonly event: ConfigEvent;
}

/** The latest events, newest first. */
export function recordTimeline({ events$, now }: ɵEngine): Signal<readonly TimelineEntry[]> {
  const entries = signal<readonly TimelineEntry[]>([]);
  events$.subscribe((event) =>
    entries.update((earlier) => [{ at: now(), event }, ...earlier].slice(0, MAX_ENTRIES)),
  );
  return entries;
}
