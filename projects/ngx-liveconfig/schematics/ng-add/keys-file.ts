import { Tree } from '@angular-devkit/schematics';
import { posix } from 'node:path';
import ts from 'typescript';
import { App } from './app';
import { createFile, readIfText } from './edit-files';
import { isFrom, parseSource } from './sources';

export interface KeysFile {
  readonly path: string;
  /** The name under which it exports the keys. */
  readonly symbol: string;
  readonly isNew: boolean;
}

/** As in the manual and in what `liveconfig types` writes, which may replace the file. */
export const STARTER_SYMBOL = 'keys';

export const STARTER_CONFIG = `{
  "welcome_message": "Hello from the remote config"
}
`;

const STARTER_KEYS = `import { stringKey } from 'ngx-liveconfig';

// A key has a name in the remote config, a type and a default.
export const ${STARTER_SYMBOL} = {
  welcomeMessage: stringKey('welcome_message', 'Hello from the default'),
};
`;

/** Uses the keys file that is there, or writes one under a name that is free. */
export function addKeysFile(tree: Tree, app: App): KeysFile {
  for (let count = 1; ; count++) {
    const path = posix.join(app.sourceRoot, 'app', `config-keys${count > 1 ? `-${count}` : ''}.ts`);
    if (!tree.exists(path)) {
      createFile(tree, path, STARTER_KEYS);
      return { path, symbol: STARTER_SYMBOL, isNew: true };
    }
    const symbol = exportedKeys(parseSource(path, readIfText(tree, path) ?? ''));
    if (symbol) return { path, symbol, isNew: false };
  }
}

function exportedKeys({ statements }: ts.SourceFile): string | undefined {
  const modules = ['ngx-liveconfig', 'ngx-liveconfig/core'];
  if (!statements.some((node) => modules.some((module) => isFrom(node, module)))) return undefined;
  return statements
    .filter(ts.isVariableStatement)
    .filter(({ modifiers }) => modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword))
    .flatMap(({ declarationList }) => declarationList.declarations)
    .map(({ name }) => name.getText())
    .find((name) => name === STARTER_SYMBOL || name === 'configKeys');
}
