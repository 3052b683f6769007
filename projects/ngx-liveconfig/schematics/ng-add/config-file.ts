import { SchematicContext, Tree } from '@angular-devkit/schematics';
import { posix } from 'node:path';
import { App, BuildOptions, isRecord, treePath } from './app';
import { appendToBuildOption, createFile, readIfText } from './edit-files';
import { KeysFile, STARTER_CONFIG } from './keys-file';

const NAME = 'config.json';
const SPARE_NAME = 'remote-config.json';

/** An entry of the build's `assets`, in its long form. */
interface Asset {
  readonly glob: string;
  readonly input: string;
  readonly output: string;
  readonly ignoresFiles?: boolean;
}

/** Writes the starter config where every build serves it. `url` is relative to the app's base. */
export function addConfigFile(
  tree: Tree,
  { logger }: SchematicContext,
  app: App,
  keys: KeysFile,
): { readonly path: string; readonly url: string } {
  const { input, output } = chooseFolder(app);
  const assets = app.optionSets.flatMap(({ options }) => assetsOf(app, options));
  const isInFolder = (name: string): boolean => tree.exists(posix.join(input, name));
  const isServedFromElsewhere = assets.some(
    (asset) =>
      asset.input !== input && asset.output === output && tree.exists(`${asset.input}/${NAME}`),
  );
  // Many apps have a config.json for other ends. It counts as ours only if keys came with it.
  const isForeign = isInFolder(NAME) && (keys.isNew || isInFolder(SPARE_NAME));
  const name = isForeign || isServedFromElsewhere ? SPARE_NAME : NAME;

  const path = posix.join(input, name);
  if (tree.exists(path)) logger.info(`${path.slice(1)} exists, and stays as it is.`);
  else createFile(tree, path, keys.isNew ? STARTER_CONFIG : '{}\n');

  const entry = { glob: name, input: input.slice(1), ...(output && { output }) };
  for (const { place, options } of app.optionSets) {
    // A configuration's own list replaces that of the options.
    if (options !== app.options && !options['assets']) continue;
    const isServed = assetsOf(app, options).some(
      (asset) => asset.input === input && asset.output === output && copies(asset, name),
    );
    if (isServed) continue;
    if (app.takesBuildOptions) appendToBuildOption(tree, app.name, [...place, 'assets'], entry);
    else logger.warn(`See that the build's "assets" hold this:\n\n  ${JSON.stringify(entry)}\n`);
  }
  return { path, url: posix.join(output, name) };
}

/** Without a base href, a relative URL would change with the route. */
export function hasBaseHref(tree: Tree, { options, sourceRoot }: App): boolean {
  const index = options['index'];
  const path = treePath(isRecord(index) ? index['input'] : index) ?? `${sourceRoot}/index.html`;
  const html = readIfText(tree, path)?.replace(/<!--.*?-->/gs, '') ?? '';
  return typeof options['baseHref'] === 'string' || /<base\s[^>]*href/i.test(html);
}

function chooseFolder(app: App): Pick<Asset, 'input' | 'output'> {
  const assets = assetsOf(app, app.options).filter((asset) => copies(asset, NAME));
  const publicFolder = posix.join(app.root, 'public');
  const usual = [publicFolder, `${app.sourceRoot}/public`, `${app.sourceRoot}/assets`];
  const [found] = usual.flatMap((folder) => assets.filter(({ input }) => input === folder));
  return found ?? { input: publicFolder, output: '' };
}

function copies({ glob, ignoresFiles }: Asset, name: string): boolean {
  return !ignoresFiles && (glob === name || /^(\*\*\/)?\*{1,2}(\.json|\.\*)?$/.test(glob));
}

function assetsOf(app: App, { assets }: BuildOptions): Asset[] {
  return (Array.isArray(assets) ? assets : []).map((asset): Asset => {
    if (isRecord(asset)) {
      return {
        glob: String(asset['glob']),
        input: treePath(asset['input']) ?? '/',
        output: treePath(asset['output'])?.slice(1) ?? '',
        ignoresFiles: Array.isArray(asset['ignore']) && asset['ignore'].length > 0,
      };
    }
    const path = treePath(asset) ?? '/';
    const [input, glob] = posix.extname(path)
      ? [posix.dirname(path), posix.basename(path)]
      : [path, '**/*'];
    return { glob, input, output: posix.relative(app.sourceRoot, input) };
  });
}
