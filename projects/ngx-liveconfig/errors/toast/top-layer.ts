const THEME = [
  'accent',
  'surface',
  'text',
  'border',
  'radius',
  'width',
  'offset',
  'font',
  'font-size',
];

function topModal(document: Document): Element | undefined {
  // The backdrop of the top one covers the page, whatever their order in the document.
  const hit = document.elementFromPoint(0, 0)?.closest('dialog:modal');
  return hit ?? [...document.querySelectorAll('dialog:modal')].at(-1);
}

/**
 * Keeps a popover on top and usable until the returned function is called. The top layer alone
 * would show it above a modal dialog but leave it inert, so it moves into that dialog.
 */
export function keepOnTop(popover: HTMLElement, home: HTMLElement): () => void {
  const document = home.ownerDocument;

  function moveTo(parent: Element): void {
    if (popover.parentNode === parent) return;
    const style = getComputedStyle(home);
    for (const name of THEME.map((part) => `--rc-error-${part}`))
      popover.style.setProperty(name, parent === home ? '' : style.getPropertyValue(name));
    parent.append(popover);
  }

  function place(): void {
    // Dialogs of UI kits hide the rest of the app from screen readers instead.
    const isHidden = home.closest('[inert], [aria-hidden="true"]');
    const modal = document.querySelector('dialog:modal') && topModal(document);
    moveTo(modal ?? (isHidden ? document.body : home));
    // jsdom, in which apps run their unit tests, has no Popover API.
    if (popover.isConnected && !popover.matches(':popover-open')) popover.showPopover?.();
  }

  const observer = new MutationObserver(place);
  observer.observe(document, {
    subtree: true,
    childList: true,
    attributeFilter: ['open', 'inert', 'aria-hidden'],
  });
  place();
  return () => {
    observer.disconnect();
    if (popover.matches(':popover-open')) popover.hidePopover();
    moveTo(home);
  };
}
