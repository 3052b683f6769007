import { SchematicContext, Tree } from '@angular-devkit/schematics';
import { posix } from 'node:path';
import { App, BuildOptions, isRecord, OptionSet, treePath } from './app';
import { appendToBuildOption, createFile, readIfText } from './edit-files';
import { KeysFile, STARTER_CONFIG } from './keys-file';

const NAME = 'config.json';
const SPARE_NAME = 'remote-config.json';
const OWN_FOLDER = 'remote-config';

/** An entry of the build's `assets`, in its long form. */
interface Asset {
  readonly glob: string;
  readonly input: string;
  readonly output: string;
  readonly ignoresFiles?: boolean;
}

export interface ConfigFile {
  readonly path: string;
  /** Relative to the app's base. */
  readonly url: string;
  /** Whether a deploy copies the file to the host, over the one that is live. */
  readonly isDeployed: boolean;
}

/**
 * Writes the starter config where only `ng serve` serves it. One that the app already has among its
 * assets stays there, and a workspace with no build of its own for `ng serve` gets it there too.
 */
export function addConfigFile(
  tree: Tree,
  context: SchematicContext,
  app: App,
  keys: KeysFile,
): ConfigFile {
  const { input: assetFolder, output } = chooseFolder(app);
  const ownFolder = posix.join(app.root, OWN_FOLDER);
  const isAsset = (name: string): boolean => tree.exists(posix.join(assetFolder, name));
  const isServedFromElsewhere = app.optionSets
    .flatMap(({ options }) => assetsOf(app, options))
    .filter((asset) => ![assetFolder, ownFolder].includes(asset.input) && asset.output === output)
    .some(({ input }) => tree.exists(`${input}/${NAME}`));
  const hasSpare = isAsset(SPARE_NAME) || tree.exists(posix.join(ownFolder, SPARE_NAME));
  // Many apps have a config.json for other ends. It counts as ours only if keys came with it.
  const isForeign = isAsset(NAME) && (keys.isNew || hasSpare);
  const name = isForeign || isServedFromElsewhere ? SPARE_NAME : NAME;

  const development = isAsset(name) ? undefined : app.development;
  const input = development ? ownFolder : assetFolder;
  const path = posix.join(input, name);
  if (tree.exists(path)) context.logger.info(`${path.slice(1)} exists, and stays as it is.`);
  else createFile(tree, path, keys.isNew ? STARTER_CONFIG : '{}\n');

  // A configuration's own list replaces that of the options.
  const lists = app.optionSets.filter(
    ({ options }) => options === app.options || options['assets'],
  );
  for (const set of development ? [development] : lists) {
    addAsset(tree, context, app, set, { glob: name, input, output });
  }
  return { path, url: posix.join(output, name), isDeployed: !development };
}

/** The config that an app which is already set up names in its code, if its deploys copy that. */
export function findDeployedConfig(tree: Tree, app: App, code: string): string | undefined {
  const { input, output } = chooseFolder(app);
  const assets = assetsOf(app, app.options).filter((asset) => asset.input === input);
  return [NAME, SPARE_NAME]
    .filter((name) => assets.some((asset) => copies(asset, name)))
    .filter((name) => new RegExp(`httpSource\\(\\s*.[./]*${posix.join(output, name)}`).test(code))
    .map((name) => posix.join(input, name))
    .find((path) => tree.exists(path));
}

function addAsset(
  tree: Tree,
  { logger }: SchematicContext,
  app: App,
  { place, options }: OptionSet,
  { glob, input, output }: Asset,
): void {
  const isServed = assetsOf(app, options).some(
    (asset) => asset.input === input && asset.output === output && copies(asset, glob),
  );
  if (isServed) return;
  const entry = { glob, input: input.slice(1), ...(output && { output }) };
  const list = [...place, 'assets'];
  if (!app.takesBuildOptions) {
    const where = list.join('.');
    return logger.warn(
      `See that the build's "${where}" hold this:\n\n  ${JSON.stringify(entry)}\n`,
    );
  }
  const inherited = options['assets'] ? [] : [app.options['assets'] ?? []].flat();
  for (const item of [...inherited, entry]) appendToBuildOption(tree, app.name, list, item);
  if (inherited.length > 0) {
    logger.info(
      `The configuration "${place[1]}" in angular.json now has its own "assets". ` +
        'When you add an entry to those of the build, add it there too.\n',
    );
  }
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
