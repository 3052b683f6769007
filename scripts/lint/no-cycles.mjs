import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';
import { libraryRoot, root } from '../workspace.mjs';

const importsByFile = new Map();

// The entry points whose files lie in another one's folder.
const ENTRY_FILES = new Map([
  ['ngx-liveconfig/internal', 'core/internal-api.ts'],
  ['ngx-liveconfig/gate', 'updates/gate-api.ts'],
  ['ngx-liveconfig/gate-page', 'updates/page-api.ts'],
  ['ngx-liveconfig/gate-panel', 'updates/panel-api.ts'],
]);

function fileOf(from, specifier) {
  if (ENTRY_FILES.has(specifier)) return join(libraryRoot, ENTRY_FILES.get(specifier));
  const [name, folder = 'src'] = specifier.split('/');
  if (name === 'ngx-liveconfig') return join(libraryRoot, folder, 'public-api.ts');
  return name.startsWith('.') ? `${resolve(dirname(from), specifier)}.ts` : undefined;
}

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
    const { importedFiles } = ts.preProcessFile(text);
    const files = importedFiles.flatMap(({ fileName }) => fileOf(file, fileName) ?? []);
    importsByFile.set(file, files);
  }
  return importsByFile.get(file);
}

/** The shortest chain of imports from one file to another. */
function chainBetween(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

/** An ESLint rule against import cycles. Unlike the usual ones, it counts imports of types too. */
export const noCycles = {
  meta: {
    type: 'problem',
    schema: [],
    messages: { cycle: 'This import leads back here: {{chain}}.' },
  },
  create(context) {
    function check(node) {
      const specifier = (node.source ?? node.argument?.literal)?.value;
      const target = typeof specifier === 'string' && fileOf(context.filename, specifier);
      const files = target && chainBetween(target, context.filename);
      if (!files) return;
      const chain = files.map((file) => relative(root, file)).join(' → ');
      context.report({ node, messageId: 'cycle', data: { chain } });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      TSImportType: check,
    };
  },
};
