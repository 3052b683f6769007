import { InjectionToken } from '@angular/core';

/** The gate exports this, with its type, as `PATCH_SOURCE`. */
export const PATCH_TOKEN = new InjectionToken<never>(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'PATCH_SOURCE' : '',
);
