/**
 * Calls `listener` when the tab is hidden or shown, until the function that this returns is called.
 * `fromEvent` would bring its support for other kinds of emitters into every app with a gate.
 */
export function onVisibilityChange(document: Document, listener: () => void): () => void {
  document.addEventListener('visibilitychange', listener);
  return () => document.removeEventListener('visibilitychange', listener);
}
