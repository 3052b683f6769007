import { callRule, SchematicContext, Tree } from '@angular-devkit/schematics';
import { addRootProvider } from '@schematics/angular/utility';
import { posix } from 'node:path';
import ts from 'typescript';
import { App } from './app';
import { replaceText } from './edit-files';
import { KeysFile } from './keys-file';
import { findProviderCalls } from './provider-calls';
import { parseSource, reachableSources } from './sources';

export interface Wiring {
  readonly keys: Pick<KeysFile, 'path' | 'symbol'>;
  readonly url: string;
  readonly hasServer: boolean;
}

/** The provider's code for a file in `folder`. `use` is told each import, and gives its local name. */
export function providerCode(
  { keys, url, hasServer }: Wiring,
  folder: string,
  use: (symbol: string, module: string) => string,
): string {
  const provide = use('provideRemoteConfig', 'ngx-liveconfig');
  const source = `${use('httpSource', 'ngx-liveconfig')}('${url.replaceAll("'", "\\'")}')`;
  const features = [
    use('withPersistence', 'ngx-liveconfig/persistence'),
    ...(hasServer ? [use('withTransferState', 'ngx-liveconfig')] : []),
  ].map((feature) => `${feature}()`);
  const path = posix.relative(folder, keys.path).replace(/\.ts$/, '');
  const keysName = use(keys.symbol, path.startsWith('../') ? path : `./${path}`);
  return shorten(`${provide}({ source: ${source}, keys: ${keysName} }, ${features.join(', ')})`);
}

/** The devkit fills in the names of imports last, so its result is shortened too. */
function shorten(code: string): string {
  return code.replace(', keys: keys }, withPersistence', ', keys }, withPersistence');
}

/** Adds the provider and resolves to the edited file, or changes nothing if that is not safe. */
export async function addProvider(
  tree: Tree,
  context: SchematicContext,
  app: App,
  wiring: Wiring,
): Promise<string | undefined> {
  const sources = reachableSources(tree, app, [app.main]);

  async function rehearse(folder: string): Promise<ts.SourceFile | undefined> {
    const draft = tree.branch();
    const rule = addRootProvider(
      app.name,
      ({ code, external }) => code`${providerCode(wiring, folder, external)}`,
    );
    // The rule throws where it cannot follow the bootstrap code.
    const isDone = await new Promise<boolean>((resolve) =>
      callRule(rule, draft, context).subscribe({
        complete: () => resolve(true),
        error: () => resolve(false),
      }),
    );
    const edited = sources.find(({ fileName, text }) => draft.readText(fileName) !== text);
    return isDone && edited
      ? parseSource(edited.fileName, draft.readText(edited.fileName))
      : undefined;
  }

  // The import of the keys is relative to a file that only the rule can name, hence two runs.
  const trial = await rehearse(app.sourceRoot);
  const edited = trial && (await rehearse(posix.dirname(trial.fileName)));
  if (!edited || !findProviderCalls([edited]).some(keepsOtherProviders)) return undefined;
  replaceText(tree, edited.fileName, shorten(edited.text));
  return edited.fileName;
}

/** Where the rule sees no array it adds a `providers` property, which would hide the app's own. */
function keepsOtherProviders({ parent: list }: ts.CallExpression): boolean {
  const config = list.parent.parent;
  if (!ts.isArrayLiteralExpression(list) || !ts.isObjectLiteralExpression(config)) return false;
  return config.properties.every((property) => {
    if (property === list.parent) return true;
    if (ts.isSpreadAssignment(property)) return list.elements.length > 1 && property.pos < list.pos;
    return !/^['"]?providers['"]?$/.test(property.name.getText());
  });
}
