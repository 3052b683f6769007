import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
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
  const files = entryPoints().flatMap(({ bundle }) => [
    join(libraryDist, 'fesm2022', `${bundle}.mjs`),
    join(libraryDist, 'types', `${bundle}.d.ts`),
  ]);
  const undeclared = [...files, join(root, manifest.bin.liveconfig)]
    .flatMap((file) => ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles)
    .map(({ fileName }) => fileName)
    .filter((specifier) => !specifier.startsWith('.') && !isBuiltin(specifier))
    .filter((specifier) => !(specifier.match(/^(@[^/]+\/)?[^/]+/)[0] in declared));
  assert.deepEqual(undeclared, []);
});

for (const { name } of entryPoints().filter(({ folder }) => frameworkFree.includes(folder))) {
  test(`${name} loads in plain Node`, async () => {
    assert.notDeepEqual(Object.keys(await import(name)), []);
  });
}
