const STORED_MODE = 'kiln-updates';

/** Whether changes are pushed and shown at once, or fetched and activated by hand. */
export function isLive(): boolean {
  return sessionStorage.getItem(STORED_MODE) !== 'manual';
}

/** A real app makes this choice once, in its providers, so the demo reloads to change it. */
export function setLive(live: boolean): void {
  sessionStorage.setItem(STORED_MODE, live ? 'live' : 'manual');
  location.reload();
}

/** `?interval=3600000` shows that a pushed change passes even a long minimum interval. */
export function minimumFetchInterval(): number {
  return Math.max(Number(new URLSearchParams(location.search).get('interval')) || 0, 0);
}
