import { Tree } from '@angular-devkit/schematics';
import { posix } from 'node:path';
import ts from 'typescript';
import { App, treePath } from './app';
import { readIfText } from './edit-files';

interface WorkerConfig {
  readonly assetGroups?: readonly { readonly resources?: { readonly files?: string[] } }[];
}

/** Whether an asset group takes in the config, as the `/assets/**` of older apps does. */
export function isCachedByServiceWorker(tree: Tree, app: App, url: string): boolean {
  return app.optionSets.some(({ options }) => {
    if (!options['serviceWorker']) return false;
    const path =
      treePath(options['ngswConfigPath'] ?? options['serviceWorker']) ??
      posix.join(app.root, 'ngsw-config.json');
    const config: WorkerConfig | undefined = ts.parseConfigFileTextToJson(
      path,
      readIfText(tree, path) ?? '',
    ).config;
    return config?.assetGroups?.some(({ resources }) => {
      const last = resources?.files?.filter((glob) => matches(glob, `/${url}`)).at(-1);
      return last !== undefined && !last.startsWith('!');
    });
  });
}

// Knows `**`, `*` and `(a|b)`, which is what these files hold in practice.
function matches(glob: string, path: string): boolean {
  const wildcards: Record<string, string> = { '**/': '(.*/)?', '**': '.*', '*': '[^/]*' };
  const pattern = glob
    .replace(/^!/, '')
    .replace(/\*\*\/?|[*.+?^${}[\]\\]/g, (token) => wildcards[token] ?? `\\${token}`);
  try {
    return new RegExp(`^${pattern}$`).test(path);
  } catch {
    return false;
  }
}
