import { inject, Injectable, signal, Type } from '@angular/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { FullPanel } from '../panel/full-panel';

declare const ngDevMode: unknown;
declare const ngServerMode: unknown;

/** Has the full panel, which a production build for browsers keeps out of its initial scripts. */
@Injectable({ providedIn: 'root' })
export class PanelLoader {
  // An app's unit tests and a server cannot wait for a chunk.
  readonly panel = signal<Type<unknown> | undefined>(
    typeof ngDevMode === 'undefined' ||
      ngDevMode ||
      (typeof ngServerMode !== 'undefined' && ngServerMode)
      ? FullPanel
      : undefined,
  );

  /** Never rejects: the plain panel stays if the chunk cannot be loaded. */
  async load(): Promise<void> {
    if (this.panel()) return;
    const chunk = await import('ngx-liveconfig/gate-panel').catch(() => undefined);
    if (chunk) this.panel.set(chunk.ɵFullPanel);
  }
}

/** Loads the panel after start-up. By the time of an update, a deploy may have removed its chunk. */
export function preloadPanel(): void {
  const loader = inject(PanelLoader);
  void inject(ɵEngine, { optional: true })?.client.ready.then(() => loader.load());
}
