import { DOCUMENT } from '@angular/common';
import { Directive, effect, inject, model } from '@angular/core';

const MIN_HEIGHT = 25;
const MAX_HEIGHT = 95;
const STEP = 5;

/** The panel's upper edge: it sets the height, and makes the page leave that much room. */
@Directive({
  selector: '[rcDock]',
  host: {
    role: 'separator',
    tabindex: '0',
    'aria-label': 'Height of the panel',
    '[attr.aria-valuemin]': 'min',
    '[attr.aria-valuemax]': 'max',
    '[attr.aria-valuenow]': 'rcDock()',
    '(keydown.arrowup)': 'step($event, 1)',
    '(keydown.arrowdown)': 'step($event, -1)',
    '(pointerdown)': 'grab($event)',
    '(pointermove)': 'drag($event)',
  },
})
export class Dock {
  readonly #document = inject(DOCUMENT);

  /** In percent of the window's height. */
  readonly rcDock = model.required<number>();

  protected readonly min = MIN_HEIGHT;
  protected readonly max = MAX_HEIGHT;

  constructor() {
    const document = this.#document;
    effect((onCleanup) => {
      // A sheet of its own leaves the app's styles as they were, and needs no nonce.
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(`@media screen {
        :root {
          --rc-devtools-height: ${this.rcDock()}dvh;
          padding-bottom: var(--rc-devtools-height);
          scroll-padding-bottom: var(--rc-devtools-height);
        }
        rc-update-gate > dialog {
          bottom: var(--rc-devtools-height) !important;
          max-height: calc(98dvh - var(--rc-devtools-height)) !important;
        }
      }`);
      document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
      onCleanup(() => {
        document.adoptedStyleSheets = document.adoptedStyleSheets.filter((own) => own !== sheet);
      });
    });
  }

  protected step(event: Event, direction: number): void {
    event.preventDefault();
    this.#resize(this.rcDock() + direction * STEP);
  }

  protected grab({ target, pointerId }: PointerEvent): void {
    (target as Element).setPointerCapture(pointerId);
  }

  protected drag({ target, pointerId, clientY }: PointerEvent): void {
    if (!(target as Element).hasPointerCapture(pointerId)) return;
    this.#resize(100 - (100 * clientY) / (this.#document.defaultView?.innerHeight ?? 1));
  }

  #resize(height: number): void {
    this.rcDock.set(Math.min(Math.max(Math.round(height), MIN_HEIGHT), MAX_HEIGHT));
  }
}
