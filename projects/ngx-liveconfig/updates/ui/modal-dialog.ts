import {
  afterNextRender,
  Directive,
  ElementRef,
  inject,
  Injector,
  input,
  OnChanges,
  output,
  SimpleChanges,
} from '@angular/core';

/** Keeps a `<dialog>` modal while it has something to show, whatever the browser does to close it. */
@Directive({
  selector: 'dialog[rcModal]',
  host: {
    tabindex: '-1',
    '[attr.role]': 'isBlocking() ? "alertdialog" : null',
    '[attr.closedby]': 'isBlocking() ? "none" : null',
    '(cancel)': 'refuseIfBlocking($event)',
    '(close)': 'answerClose()',
    // The app's own overlays listen for Escape too.
    '(keydown.escape)': '$event.stopPropagation()',
    '(document:focusin)': 'stayOnTop($event)',
  },
})
export class ModalDialog implements OnChanges {
  readonly #injector = inject(Injector);
  readonly #dialog = inject<ElementRef<HTMLDialogElement>>(ElementRef).nativeElement;

  /** Names what is shown. Without it, the dialog is closed. */
  readonly rcModal = input.required<string | undefined>();
  readonly isBlocking = input.required<boolean>();
  /** The user closed a dialog that does not block. */
  readonly dismissed = output();

  // `afterRenderEffect` would do, but few apps have its code already.
  ngOnChanges(changes: SimpleChanges): void {
    if (changes['rcModal']) afterNextRender(() => this.#follow(), { injector: this.#injector });
  }

  protected refuseIfBlocking(event: Event): void {
    if (this.isBlocking()) event.preventDefault();
  }

  /** A browser without `closedby` closes on a repeated Escape, even if `cancel` is prevented. */
  protected answerClose(): void {
    if (this.#dialog.open || !this.rcModal()) return;
    if (this.isBlocking()) this.#show();
    else this.dismissed.emit();
  }

  /** Focus can only get out if the app has opened a modal dialog of its own above this one. */
  protected stayOnTop({ target }: Event): void {
    if (!this.isBlocking() || !this.#dialog.open) return;
    // Two gates must not take turns for ever, and a shadow root hides the real target.
    const element = target as Element;
    if (element.closest('rc-update-gate') || this.#dialog.matches(':focus-within')) return;
    this.#setOpen(false);
    this.#show();
  }

  #follow(): void {
    if (this.rcModal()) this.#show();
    else if (this.#dialog.open) this.#setOpen(false);
  }

  /** jsdom, in which apps run their unit tests, has the attribute but not the methods. */
  #setOpen(isOpen: boolean): void {
    const dialog = this.#dialog;
    if (!dialog.showModal) dialog.toggleAttribute('open', isOpen);
    else if (isOpen) dialog.showModal();
    else dialog.close();
  }

  #show(): void {
    const dialog = this.#dialog;
    if (!dialog.isConnected) return;
    if (!dialog.open) this.#setOpen(true);
    // Not the first button: someone who is typing would press it with their next space.
    (dialog.querySelector<HTMLElement>('[autofocus]') ?? dialog).focus();
  }
}
