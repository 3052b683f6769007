import { DOCUMENT, inject, Injectable } from '@angular/core';

/** The ways to leave the page, in one place that a test can replace. */
@Injectable({ providedIn: 'root' })
export class Page {
  readonly #document = inject(DOCUMENT);

  reload(): void {
    this.#document.location.reload();
  }

  /** Loads a URL of the app afresh. */
  load(url: string): void {
    this.#document.location.assign(url);
  }

  open(url: string): void {
    this.#document.defaultView?.open(url, '_blank', 'noopener');
  }
}
