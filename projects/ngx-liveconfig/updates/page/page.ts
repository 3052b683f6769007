import { DOCUMENT } from '@angular/common';
import { inject, Injectable } from '@angular/core';
import { ReloadLog } from './reload-log';

/** The ways to leave the page, in one place that a test can replace. */
@Injectable({ providedIn: 'root' })
export class Page {
  readonly #document = inject(DOCUMENT);
  readonly reloads = inject(ReloadLog);

  reload(): void {
    this.#document.location.reload();
  }

  open(url: string): void {
    this.#document.defaultView?.open(url, '_blank', 'noopener');
  }
}
