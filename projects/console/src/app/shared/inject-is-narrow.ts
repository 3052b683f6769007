import { BreakpointObserver } from '@angular/cdk/layout';
import { inject, Signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { map } from 'rxjs';

/** A virtual list has to know the height of its rows, which wrap at a phone's width. */
export function injectIsNarrow(): Signal<boolean> {
  const states = inject(BreakpointObserver).observe('(max-width: 640px)');
  return toSignal(states.pipe(map(({ matches }) => matches)), { requireSync: true });
}
