import { UpdateState } from 'ngx-liveconfig/updates';

const STORED_VERSION = 'kiln-version';

/** A real app has its version built in. The demo keeps it in the tab, so that updates can arrive. */
export function shopVersion(): string {
  return sessionStorage.getItem(STORED_VERSION) ?? '2.4.0';
}

export function nextShopVersion(): string {
  const [major, minor] = shopVersion().split('.').map(Number);
  return `${major}.${minor + 1}.0`;
}

/** Stands in for a deploy. A real app needs no `onUpdate`: the default action reloads. */
export function pretendToUpdate({ latestVersion, minVersion }: UpdateState): void {
  sessionStorage.setItem(STORED_VERSION, latestVersion ?? minVersion ?? shopVersion());
  location.reload();
}
