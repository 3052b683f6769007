import { inject } from '@angular/core';
import { RemoteConfig } from 'ngx-liveconfig';

/** Manual activation protects what a visitor is looking at. A new shopper has nothing yet. */
export function activateFirstValues(): void {
  const config = inject(RemoteConfig);
  config.fetched$.subscribe(({ receivedAt }) => {
    if (receivedAt !== undefined && config.status().origin === 'default') config.activate();
  });
}
