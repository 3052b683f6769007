import { DOCUMENT, inject } from '@angular/core';
import { ɵConfigHost } from 'ngx-liveconfig/core';
import { fromEvent, merge } from 'rxjs';
import { RemoteConfigFeature } from '../../client/remote-config-feature';

/** While guards and templates wait for first values there is no page to keep steady. */
export function activateFirstValues({ client, status, sync }: ɵConfigHost): void {
  client.fetched$.subscribe(() => {
    if (sync.state() && status().loading) client.activate();
  });
}

/**
 * Lets fetched values wait until the page is next hidden, so that nothing changes before the user's
 * eyes. This replaces the `activation` option; what still waits at the next launch applies then.
 */
export function withActivationWhenHidden(): RemoteConfigFeature {
  return {
    ɵconfigure: () => ({ activation: 'next-launch' }),
    ɵattach(host) {
      const document = inject(DOCUMENT);
      activateFirstValues(host);
      host.lifetime.add(
        merge(fromEvent(document, 'visibilitychange'), host.client.fetched$).subscribe(() => {
          if (document.hidden && host.sync.state()) host.client.activate();
        }),
      );
    },
  };
}
