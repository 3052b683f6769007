import { APP_ID, CSP_NONCE, ErrorHandler, provideZonelessChangeDetection } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { mountLauncher } from './launcher';
import { Host } from './session';

/**
 * Mounts the launcher in an application of its own, as production builds do. The package's build
 * bundles this file with all that it imports (scripts/build-devtools.mjs), because whatever a lazy
 * chunk uses of the app's Angular ends up in the app's initial scripts.
 */
export async function mountApart(
  host: Host,
  errorHandler: ErrorHandler,
  nonce: string | null,
): Promise<void> {
  const application = await createApplication({
    providers: [
      provideZonelessChangeDetection(),
      // With the default id it would take over the styles that a server rendered for the app.
      { provide: APP_ID, useValue: 'rc-devtools' },
      { provide: CSP_NONCE, useValue: nonce },
      {
        provide: ErrorHandler,
        useValue: { handleError: (error: unknown) => errorHandler.handleError(error) },
      },
    ],
  });
  // In the app's zone, each change of the page that the launcher sees would check the whole app.
  host.zone.runOutsideAngular(() => mountLauncher(host, application.injector));
  host.engine.lifetime.add(() => application.destroy());
}
