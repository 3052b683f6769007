import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  computed,
  DestroyRef,
  effect,
  ElementRef,
  inject,
  Injector,
  input,
  NgZone,
  untracked,
  viewChild,
} from '@angular/core';
import { ErrorMessages } from '../error-messages';
import { MessageBoard } from '../flow/message-board';
import { keepOnTop } from './top-layer';

/** Shows the messages of {@link withErrorMessages} at the foot of the window, above any dialog. */
@Component({
  selector: 'rc-error-toast',
  templateUrl: './rc-error-toast.html',
  styleUrl: './rc-error-toast.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { '(document:keydown.escape)': 'dismissFromPage($event)' },
})
export class RcErrorToast {
  protected readonly errors = inject(ErrorMessages);
  readonly #home = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;

  /** What screen readers call the region. */
  readonly label = input('Errors');
  /** What screen readers call the button. */
  readonly dismissLabel = input('Dismiss');

  private readonly region = viewChild.required<ElementRef<HTMLElement>>('region');
  readonly #isOpen = computed(() => this.errors.messages().length > 0);
  #cameFrom: HTMLElement | null = null;

  constructor() {
    const zone = inject(NgZone);
    const { holds } = inject(MessageBoard);
    let close: (() => void) | undefined;
    const injector = inject(Injector);
    const place = (): void => {
      const region = this.region().nativeElement;
      close?.();
      close = undefined;
      if (!this.#isOpen()) return;
      const isHeld = (): boolean =>
        region.matches(':hover, :focus-within') || region.ownerDocument.hidden;
      const release = zone.runOutsideAngular(() => keepOnTop(region, this.#home));
      holds.add(isHeld);
      close = () => {
        holds.delete(isHeld);
        release();
      };
    };
    // `afterRenderEffect` would say the same, but few apps have its code already.
    effect(() => {
      this.#isOpen();
      untracked(() => afterNextRender(place, { injector }));
    });
    inject(DestroyRef).onDestroy(() => close?.());
  }

  protected noteFocus({ relatedTarget }: FocusEvent): void {
    const from = relatedTarget as HTMLElement | null;
    if (!this.region().nativeElement.contains(from)) this.#cameFrom = from;
  }

  protected dismiss(id: number, event: Event): void {
    // A dialog that holds the toast must not take this for its own Escape, or a click on its backdrop.
    event.preventDefault();
    event.stopPropagation();
    if (this.region().nativeElement.matches(':focus-within'))
      this.#cameFrom?.focus({ preventScroll: true });
    this.errors.dismiss(id);
  }

  /** With a dialog open, or a menu that has used the key, Escape was not meant for the toast. */
  protected dismissFromPage(event: Event): void {
    if (!event.defaultPrevented && this.region().nativeElement.parentNode === this.#home)
      this.errors.dismiss();
  }
}
