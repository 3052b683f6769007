import { Tree } from '@angular-devkit/schematics';
import ts from 'typescript';
import { App, treePath } from './app';
import { readIfText } from './edit-files';

export function parseSource(path: string, text: string): ts.SourceFile {
  return ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
}

/**
 * The workspace's files that the entry files import, however indirectly. Unlike a search of the
 * app's folder, this follows path aliases into libraries, and leaves out specs and other apps.
 */
export function reachableSources(
  tree: Tree,
  app: App,
  entries: readonly (string | undefined)[],
): ts.SourceFile[] {
  const readFile = (path: string): string | undefined =>
    path.includes('/node_modules/') ? undefined : readIfText(tree, path);
  const host: ts.ParseConfigFileHost = {
    readFile,
    fileExists: (path) => readFile(path) !== undefined,
    readDirectory: () => [],
    getCurrentDirectory: () => '/',
    useCaseSensitiveFileNames: true,
    onUnRecoverableConfigFileDiagnostic: () => undefined,
  };
  const tsConfig = treePath(app.options['tsConfig']) ?? '/tsconfig.json';
  const options: ts.CompilerOptions = {
    ...ts.getParsedCommandLineOfConfigFile(tsConfig, undefined, host)?.options,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };

  const sources: ts.SourceFile[] = [];
  const paths = new Set(entries.filter((entry) => entry !== undefined));
  for (const path of paths) {
    const text = readFile(path);
    if (text === undefined) continue;
    sources.push(parseSource(path, text));
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      const { resolvedModule } = ts.resolveModuleName(fileName, path, options, host);
      if (resolvedModule) paths.add(resolvedModule.resolvedFileName);
    }
  }
  return sources;
}

/** Whether an import or export statement names the module. */
export function isFrom(statement: ts.Statement, module: string): boolean {
  if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return false;
  const specifier = statement.moduleSpecifier;
  return specifier !== undefined && ts.isStringLiteral(specifier) && specifier.text === module;
}
