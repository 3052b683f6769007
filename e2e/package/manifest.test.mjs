import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import ts from 'typescript';
import {
  entryPoints,
  frameworkFree,
  libraryDist,
  libraryRoot,
  readJson,
  root,
} from '../../scripts/workspace.mjs';

const manifest = readJson(root, 'package.json');

/** Static and dynamic imports. TypeScript's quick scan loses its way in a large bundle. */
function importsOf(file) {
  const found = [];
  const visit = (node) => {
    const isDynamic = node.expression?.kind === ts.SyntaxKind.ImportKeyword;
    const specifier = isDynamic ? node.arguments[0] : node.moduleSpecifier;
    if (specifier && ts.isStringLiteral(specifier)) found.push(specifier.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest));
  return found;
}

test('publint finds no fault in the packed files', async () => {
  const { messages, pkg } = await publint({ pkgDir: root, pack: 'npm', level: 'warning' });
  assert.deepEqual(
    messages.map((message) => formatMessage(message, pkg)),
    [],
  );
});

test("the library's manifest agrees with the root manifest", () => {
  const library = readJson(libraryRoot, 'package.json');
  const shared = ['name', 'version', 'description', 'license', 'sideEffects', 'engines'];
  for (const field of [...shared, 'dependencies', 'peerDependencies', 'peerDependenciesMeta']) {
    assert.deepEqual({ [field]: library[field] }, { [field]: manifest[field] });
  }
});

test('the root manifest exports every entry point that ng-packagr built', () => {
  const { exports: built } = readJson(libraryDist, 'package.json');
  for (const [subpath, { default: file }] of Object.entries(built)) {
    if (subpath === './package.json') continue;
    const resolved = import.meta.resolve(manifest.name + subpath.slice(1));
    assert.equal(resolved, pathToFileURL(join(libraryDist, file)).href);
  }
});

test("Angular and RxJS are peers, so that an app's own copies are the only ones", () => {
  const own = Object.keys(manifest.dependencies).filter((name) => /^(@angular\/|rxjs$)/.test(name));
  assert.deepEqual(own, []);
});

test('shipped files import only packages that the manifest declares', () => {
  const declared = { ...manifest.dependencies, ...manifest.peerDependencies, [manifest.name]: '' };
  const files = ['fesm2022', 'types']
    .flatMap((folder) =>
      readdirSync(join(libraryDist, folder)).map((file) => join(libraryDist, folder, file)),
    )
    .filter((file) => !file.endsWith('.map'));
  const imports = [...files, join(root, manifest.bin.liveconfig)].flatMap(importsOf);
  assert.ok(imports.includes('re2js'), 'The dynamic imports were not found.');
  const undeclared = imports
    .filter((specifier) => !specifier.startsWith('.') && !isBuiltin(specifier))
    .filter((specifier) => !(specifier.match(/^(@[^/]+\/)?[^/]+/)[0] in declared));
  assert.deepEqual(undeclared, []);
});

for (const { name } of entryPoints().filter(({ folder }) => frameworkFree.includes(folder))) {
  test(`${name} loads in plain Node`, async () => {
    assert.notDeepEqual(Object.keys(await import(name)), []);
  });
}
