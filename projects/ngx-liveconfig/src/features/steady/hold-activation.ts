import { assertInInjectionContext, DestroyRef, inject, Injector } from '@angular/core';
import { CONFIG_HOST } from '../../client/config-host';
import { RemoteConfig } from '../../client/remote-config';
import { resumeActivation } from './snapshots';

/**
 * Keeps values still until the current component, directive or injector is destroyed, or until the
 * returned function is called. What was to be activated meanwhile is activated then. Immediate keys
 * pass, and so do the first values while guards and templates are waiting for them.
 */
export function holdActivation(options?: { readonly injector?: Injector }): () => void {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && !options?.injector) {
    assertInInjectionContext(holdActivation);
  }
  const injector = options?.injector ?? inject(Injector);
  // For its message about a missing provider.
  injector.get(RemoteConfig);
  const host = injector.get(CONFIG_HOST);
  const { holds } = host.store;
  const hold = Object.assign(() => !host.status().loading, { isComponentHold: true });

  function update(): void {
    host.featureStatus.held = [...holds].some((other) => 'isComponentHold' in other);
  }

  function release(): void {
    if (!holds.delete(hold)) return;
    update();
    // A component is destroyed during change detection, which must not see values change under it.
    void Promise.resolve().then(() => resumeActivation(host));
  }

  holds.add(hold);
  update();
  host.publishSoon();
  injector.get(DestroyRef).onDestroy(release);
  return release;
}
