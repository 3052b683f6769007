import { readdirSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const isPublic = ({ name, valueDeclaration }) =>
  !/ɵ|^#|^__@/.test(name) &&
  !(
    valueDeclaration &&
    ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier
  );

function entryPointsOf(checkout) {
  const library = join(checkout, 'projects/ngx-liveconfig');
  return readdirSync(library)
    .filter((folder) => folder === 'src' || existsSync(join(library, folder, 'ng-package.json')))
    .map((folder) => ({
      entry: folder === 'src' ? 'ngx-liveconfig' : `ngx-liveconfig/${folder}`,
      file: join(library, folder, 'public-api.ts'),
    }));
}

/** A checkout's public exports as `{ entry, name, isValue, isType, members }`. */
export function exportsOf(program, checkout) {
  const checker = program.getTypeChecker();
  return entryPointsOf(checkout).flatMap(({ entry, file }) => {
    const source = program.getSourceFile(file);
    // An entry point that the program does not import is not compiled, but must not go unnoticed.
    if (!source) return [{ entry, name: '*', members: [] }];
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(source));
    return exported.filter(isPublic).map((symbol) => {
      const isAlias = symbol.flags & ts.SymbolFlags.Alias;
      const target = isAlias ? checker.getAliasedSymbol(symbol) : symbol;
      const isTypeOnly = symbol.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
      const isType = !!(target.flags & ts.SymbolFlags.Type);
      const members = isType ? checker.getDeclaredTypeOfSymbol(target).getProperties() : [];
      return {
        entry,
        name: symbol.name,
        isValue: !isTypeOnly && !!(target.flags & ts.SymbolFlags.Value),
        isType,
        members: members.filter(isPublic).map(({ name }) => name),
      };
    });
  });
}

/** What the files of a folder import, as `ENTRY NAME`. */
export function importsIn(program, folder) {
  return program
    .getSourceFiles()
    .filter(({ fileName }) => join(fileName).startsWith(folder))
    .flatMap(({ statements }) => statements.filter(ts.isImportDeclaration))
    .flatMap(({ importClause, moduleSpecifier }) =>
      (importClause?.namedBindings?.elements ?? []).map(
        ({ name, propertyName = name }) => `${moduleSpecifier.text} ${propertyName.text}`,
      ),
    );
}
