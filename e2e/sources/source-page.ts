import { Page } from '@playwright/test';
import { buildSync } from 'esbuild';
import { RequestListener } from 'node:http';
import { join } from 'node:path';
import { ROOT } from '../support/paths';

/** Bundles a page's script, whose relative imports start in this folder. */
export function bundle(contents: string): string {
  return buildSync({
    stdin: { contents, resolveDir: join(ROOT, 'e2e/sources'), loader: 'ts' },
    tsconfig: join(ROOT, 'tsconfig.json'),
    bundle: true,
    format: 'esm',
    write: false,
  }).outputFiles[0].text;
}

/** Opens an empty page that runs a bundle. */
export async function openScript(
  page: Page,
  listen: (listener: RequestListener) => Promise<string>,
  script: string,
): Promise<void> {
  const origin = await listen(({ url }, response) => {
    const isScript = url === '/main.js';
    response.setHeader('Content-Type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(
      isScript ? script : '<!doctype html><script type="module" src="/main.js"></script>',
    );
  });
  await page.goto(origin);
}
