import '@angular/compiler';
import { enableProdMode } from '@angular/core';
import { importSource } from '../../scripts/import-source.mjs';

enableProdMode();
// No component is rendered, so Angular must not try to fetch their templates.
globalThis.ngJitMode = false;

/** The public API of the entry points under test. */
export const library = await importSource(
  ...['src', 'persistence', 'targeting', 'updates', 'errors', 'preferences'],
);
