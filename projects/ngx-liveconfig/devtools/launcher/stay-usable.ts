/** The focused element, inside shadow roots too. */
export function focusedElement(document: Document): HTMLElement | null {
  let element = document.activeElement;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element as HTMLElement | null;
}

function modalAround(element: Element | null | undefined): Element | undefined {
  if (!element) return undefined;
  const { host } = element.getRootNode() as Partial<ShadowRoot>;
  return element.closest('dialog:modal') ?? modalAround(host);
}

/**
 * Keeps an element on the page and above it, until the returned function is called. A modal dialog
 * makes all but its own content inert, so the element moves into it. As a popover it is drawn in the
 * top layer, out of the dialog's box, and the app behind the dialog stays inert.
 */
export function stayUsable(element: HTMLElement): () => void {
  const document = element.ownerDocument;
  const listeners = new AbortController();
  const { signal } = listeners;
  const observer = new MutationObserver(settle);
  const watched = { subtree: true, childList: true, attributeFilter: ['open'] };
  /** The control that the user is on, which a dialog takes the focus from as it opens or closes. */
  let inUse: HTMLElement | null = null;

  // Only the topmost modal dialog can hold the focus.
  const place = (): Element =>
    modalAround(focusedElement(document)) ??
    modalAround(element) ??
    Array.from(document.querySelectorAll('dialog:modal')).at(-1) ??
    document.body;

  function settle(): void {
    const parent = place();
    if (signal.aborted || element.parentElement === parent) return;
    const control = element.matches(':focus-within') ? focusedElement(document) : inUse;
    parent.append(element);
    element.showPopover?.();
    observer.observe(parent.getRootNode(), watched);
    control?.focus();
  }

  function notice(event: Event): void {
    if (event.composedPath().includes(element)) inUse = focusedElement(document);
    else if (element.parentElement === place()) inUse = null;
    // The observer does not see a dialog in a shadow root open.
    else queueMicrotask(settle);
  }

  element.popover = 'manual';
  document.addEventListener('focusin', notice, { signal, capture: true });
  document.addEventListener('pointerdown', notice, { signal, capture: true });
  // The focus moves inside a shadow root without a word to the document, so note where it last was.
  element.addEventListener(
    'focusout',
    (event) => event.relatedTarget && (inUse = event.composedPath()[0] as HTMLElement),
    { signal },
  );
  // The app's shortcuts, and a dialog that closes on a click outside its box, must not hear these.
  for (const type of ['keydown', 'keyup', 'click']) {
    element.addEventListener(type, (event) => event.stopPropagation(), { signal });
  }
  observer.observe(document, watched);
  settle();

  return () => {
    listeners.abort();
    observer.disconnect();
    element.remove();
  };
}
