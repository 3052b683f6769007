import { Injectable, signal } from '@angular/core';

/** The one message that the shop is showing. */
@Injectable({ providedIn: 'root' })
export class Notice {
  readonly #text = signal('');

  readonly text = this.#text.asReadonly();

  show(text: string): void {
    this.#text.set(text);
  }

  dismiss(): void {
    this.#text.set('');
  }
}
