import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheRoot, libraryDist, publicEntryPoints, root } from '../../scripts/workspace.mjs';

export const goldens = join(root, 'goldens');

/** The API Extractor report of each entry point of the built library, by file name. */
export function apiReports() {
  const folder = join(cacheRoot, 'api');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  // Under node_modules, entry points see each other as packages, so no report repeats another.
  const installed = join(folder, 'node_modules', 'ngx-liveconfig');
  cpSync(libraryDist, installed, { recursive: true });
  cpSync(join(libraryDist, 'types'), join(folder, 'types'), { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'ngx-liveconfig' }));

  const bundles = publicEntryPoints().map(({ bundle }) => bundle);
  const files = bundles.map((bundle) => join(folder, 'types', `${bundle}.d.ts`));
  const configs = bundles.map((bundle, index) => configure(folder, bundle, files[index], files));
  const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: files });

  return new Map(
    configs.map((config, index) => {
      const name = `${bundles[index]}.api.md`;
      const { succeeded } = Extractor.invoke(config, {
        compilerState,
        localBuild: true,
        messageCallback: (message) => (message.handled = message.logLevel !== 'error'),
      });
      if (!succeeded) throw new Error(`API Extractor could not write ${name}.`);
      return [name, readFileSync(join(folder, name), 'utf8')];
    }),
  );
}

function configure(folder, bundle, entryFile, files) {
  const compilerOptions = { module: 'preserve', target: 'ES2022', strict: true, types: [] };
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: entryFile,
      newlineKind: 'lf',
      // `core` only lists names of `internal`, and its report is to show what they are.
      bundledPackages: bundle === 'ngx-liveconfig-core' ? ['ngx-liveconfig'] : [],
      compiler: { overrideTsconfig: { compilerOptions, files }, skipLibCheck: true },
      apiReport: {
        enabled: true,
        reportFileName: bundle,
        reportFolder: folder,
        reportTempFolder: join(folder, 'temp'),
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: { default: { logLevel: 'error' } } },
    },
  });
}
