import { Page } from '@playwright/test';
import { RequestListener } from 'node:http';
import { join } from 'node:path';
import { bundleScript } from '../support/bundles.mjs';
import { ROOT } from '../support/paths';
import { scriptPage } from '../support/servers.mjs';

/** Bundles a page's script, whose relative imports start in this folder. */
export function bundle(contents: string): string {
  return bundleScript(contents, join(ROOT, 'e2e/sources'));
}

/** Opens an empty page that runs a bundle. */
export async function openScript(
  page: Page,
  listen: (listener: RequestListener) => Promise<string>,
  script: string,
): Promise<void> {
  await page.goto(await listen(scriptPage({ 'main.js': script })));
}
