import { Directive, ElementRef, inject, input, OnChanges, ɵ_sanitizeHtml } from '@angular/core';
import { sanitizeLazily, sanitizeNatively } from './sanitize-html';

declare const ngDevMode: unknown;
declare const ngServerMode: unknown;

/** Shows remote HTML sanitized. A binding to `innerHTML` would bundle Angular's sanitizer. */
@Directive({ selector: '[rcHtmlNotes]' })
export class HtmlNotes implements OnChanges {
  readonly #element = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  #shown?: string;

  readonly rcHtmlNotes = input.required<string>();

  ngOnChanges(): void {
    const { ownerDocument: document } = this.#element;
    const isFromServer = this.#shown === undefined && this.#element.hasChildNodes();
    const html = (this.#shown = this.rcHtmlNotes());

    // The DOMs of servers and of unit tests have no sanitizer, and cannot wait for one.
    // A production build for browsers drops this branch.
    if (
      typeof ngDevMode === 'undefined' ||
      ngDevMode ||
      (typeof ngServerMode !== 'undefined' && ngServerMode)
    ) {
      const holder = document.createElement('div');
      holder.innerHTML = ɵ_sanitizeHtml(document, html) as string;
      this.#fill(holder);
    } else {
      const holder = sanitizeNatively(html, document);
      if (holder) return this.#fill(holder);
      if (!isFromServer) this.#element.textContent = html;
      sanitizeLazily(html, document).then(
        (late) => html === this.#shown && this.#fill(late),
        // The text stays, or what the server has rendered.
        () => undefined,
      );
    }
  }

  /** Leaves equal content alone, so that hydration repaints nothing. */
  #fill(holder: HTMLElement): void {
    if (holder.innerHTML === this.#element.innerHTML) return;
    this.#element.textContent = '';
    while (holder.firstChild) this.#element.appendChild(holder.firstChild);
  }
}
