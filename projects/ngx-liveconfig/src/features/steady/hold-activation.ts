import { assertInInjectionContext, DestroyRef, inject, Injector } from '@angular/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { RemoteConfig } from '../../client/remote-config';
import { resumeActivation } from './snapshots';

// Stays, so that `held` is false after the last hold.
const HAS_HELD = { status: () => ({ held: false }) };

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
  const engine = injector.get(ɵEngine);
  engine.use(HAS_HELD);
  const remove = engine.use({
    hold: () => !engine.status().loading,
    status: () => ({ held: true }),
  });

  function release(): void {
    if (!remove()) return;
    // A component is destroyed during change detection, which must not see values change under it.
    void Promise.resolve().then(() => resumeActivation(engine));
  }

  engine.publishSoon();
  injector.get(DestroyRef).onDestroy(release);
  return release;
}
