import ts from 'typescript';
import { isFrom } from './sources';

const PROVIDER = 'provideRemoteConfig';

/** The calls of this library's provider. AngularFire has one of the same name, so imports decide. */
export function findProviderCalls(sources: readonly ts.SourceFile[]): ts.CallExpression[] {
  const isReExported = sources.some(({ statements }) => statements.some(reExportsProvider));
  const calls: ts.CallExpression[] = [];
  for (const source of sources) {
    const names = source.statements
      .filter(ts.isImportDeclaration)
      .filter((statement) => isReExported || isFrom(statement, 'ngx-liveconfig'))
      .flatMap(providerNames);
    if (names.length === 0) continue;
    source.forEachChild(function visit(node): void {
      if (ts.isCallExpression(node) && names.includes(node.expression.getText())) calls.push(node);
      node.forEachChild(visit);
    });
  }
  return calls;
}

export function importsPersistence(sources: readonly ts.SourceFile[]): boolean {
  return sources.some(({ statements }) =>
    statements.some((statement) => isFrom(statement, 'ngx-liveconfig/persistence')),
  );
}

/** How a file can spell the provider, given one of its imports. */
function providerNames({ importClause }: ts.ImportDeclaration): string[] {
  const bindings = importClause?.namedBindings;
  if (!bindings || ts.isTypeOnlyImportDeclaration(importClause)) return [];
  if (ts.isNamespaceImport(bindings)) return [`${bindings.name.text}.${PROVIDER}`];
  return bindings.elements.filter(isProvider).map(({ name }) => name.text);
}

function reExportsProvider(statement: ts.Statement): boolean {
  if (!ts.isExportDeclaration(statement) || !isFrom(statement, 'ngx-liveconfig')) return false;
  const clause = statement.exportClause;
  return !clause || (ts.isNamedExports(clause) && clause.elements.some(isProvider));
}

function isProvider({ name, propertyName }: ts.ImportSpecifier | ts.ExportSpecifier): boolean {
  return (propertyName ?? name).text === PROVIDER;
}
