import { DOCUMENT } from '@angular/common';
import { inject } from '@angular/core';
import { ɵfeatures } from 'ngx-liveconfig/internal';
import { fromEvent, merge } from 'rxjs';
import { RemoteConfigFeature } from '../../client/remote-config-feature';

/**
 * Lets fetched values wait until the page is next hidden, so that nothing changes before the user's
 * eyes. This replaces the `activation` option; what still waits at the next launch applies then.
 */
export function withActivationWhenHidden(): RemoteConfigFeature {
  return {
    ɵconfigure: () => ({ activation: 'next-launch' }),
    ɵplugin(engine) {
      const document = inject(DOCUMENT);
      ɵfeatures.activateFirstValues(engine);
      const { fetched$, pendingKeys$ } = engine.client;
      engine.lifetime.add(
        merge(fromEvent(document, 'visibilitychange'), fetched$, pendingKeys$).subscribe(() => {
          if (document.hidden && engine.state().sync) engine.client.activate();
        }),
      );
    },
  };
}
