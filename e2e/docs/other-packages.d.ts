// The little that samples use of packages that this workspace does not install. These declarations
// are ours, so a sample's use of the library is checked, and its use of these packages is not.

declare module '@angular/fire/app' {
  import { EnvironmentProviders, Type } from '@angular/core';
  import { FirebaseApp as App } from 'firebase/app';

  export { initializeApp } from 'firebase/app';
  export const FirebaseApp: Type<App>;
  export function provideFirebaseApp(create: () => App): EnvironmentProviders;
}

declare module '@angular/material/snack-bar' {
  import { Observable } from 'rxjs';

  export class MatSnackBar {
    open(message: string, action?: string): { afterDismissed(): Observable<unknown> };
  }
}

declare module '@openfeature/launchdarkly-client-provider' {
  import { Provider } from '@openfeature/web-sdk';

  export const LaunchDarklyClientProvider: new (clientSideId: string, options: object) => Provider;
}

declare module 'firebase-admin/app' {
  export function initializeApp(): object;
}

declare module 'firebase-admin/remote-config' {
  export function getRemoteConfig(app: object): {
    getServerTemplate(): Promise<{ toJSON(): object }>;
  };
}

// Samples compile as code of a page, and one is that of a service worker.
interface WindowEventMap {
  push: Event & { waitUntil(work: Promise<unknown>): void };
}
