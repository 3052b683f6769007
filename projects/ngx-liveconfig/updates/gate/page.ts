import { DOCUMENT, inject, Injectable } from '@angular/core';

/** The ways to leave the page, in one place that a test can replace. */
@Injectable({ providedIn: 'root' })
export class Page {
  readonly #document = inject(DOCUMENT);

  reload(): void {
    this.#document.location.reload();
  }

  open(url: string): void {
    this.#document.defaultView?.open(url, '_blank', 'noopener');
  }
}
