/** The part of a window that a link needs. A server has none of it. */
export type LinkWindow = Partial<
  Pick<typeof globalThis, 'BroadcastChannel'> &
    Pick<EventTarget, 'addEventListener' | 'removeEventListener'>
>;

/** A line to the other tabs of an origin. */
export interface TabLink {
  readonly post: (message: unknown) => void;
  readonly close: () => void;
}

/**
 * Opens a `BroadcastChannel`, if the browser has and allows one. A message would evict the page
 * from the back-forward cache, so it is closed while the page is there. `onReturn` then catches up.
 */
export function openTabLink(
  view: LinkWindow,
  name: string,
  onMessage: (message: unknown) => void,
  onReturn: () => void,
): TabLink | undefined {
  function open(): BroadcastChannel | undefined {
    try {
      const opened = view.BroadcastChannel && new view.BroadcastChannel(name);
      opened?.addEventListener('message', ({ data }) => onMessage(data));
      return opened;
    } catch {
      // Some browsers refuse where the user has blocked site data.
      return undefined;
    }
  }

  let channel = open();
  let isClosed = false;
  if (!channel) return undefined;

  function leave(): void {
    channel?.close();
    channel = undefined;
  }

  function comeBack(): void {
    if (channel) return;
    channel = open();
    onReturn();
  }

  view.addEventListener?.('pagehide', leave);
  view.addEventListener?.('pageshow', comeBack);
  return {
    post(message) {
      if (isClosed) return;
      // An app may have something to say in its own handler of `pagehide`.
      const sender = channel ?? open();
      sender?.postMessage(message);
      if (!channel) sender?.close();
    },
    close() {
      isClosed = true;
      leave();
      view.removeEventListener?.('pagehide', leave);
      view.removeEventListener?.('pageshow', comeBack);
    },
  };
}
