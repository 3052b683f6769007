import { DestroyRef, ErrorHandler, inject } from '@angular/core';

/**
 * Hears of every error that reaches the app's `ErrorHandler`, which still gets it. Angular has one
 * handler and no way to chain them, and providing another would displace the app's own.
 */
export function watchAppErrors(listener: (error: unknown) => void): void {
  const handler = inject(ErrorHandler);
  const handle = handler.handleError;
  let isListening = true;
  inject(DestroyRef).onDestroy(() => (isListening = false));
  handler.handleError = (error: unknown): void => {
    try {
      if (isListening) listener(error);
    } finally {
      handle.call(handler, error);
    }
  };
}
