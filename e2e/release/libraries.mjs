import '@angular/compiler';
import { enableProdMode } from '@angular/core';
import { importSourceOf } from '../../scripts/import-source.mjs';
import { root } from '../../scripts/workspace.mjs';
import { releaseRoot } from './checkout.mjs';

enableProdMode();
// No component is rendered, so Angular must not try to fetch their templates.
globalThis.ngJitMode = false;

const folders = ['core', 'src', 'persistence', 'preferences', 'targeting', 'updates'];

export const released = await importSourceOf(releaseRoot, folders);
export const today = await importSourceOf(root, folders);
