import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import ts from 'typescript';
import { libraryRoot } from '../../scripts/workspace.mjs';
import { checkData } from './check-data.mjs';
import { checkLinks } from './check-links.mjs';
import { compileSamples } from './compile-samples.mjs';
import { manualPaths, readPage, textOf } from './read-page.mjs';

const CHECKED = ['ts', 'html', 'json'];
const NOT_CODE_OF_AN_APP = ['sh', 'bash', 'nginx', 'text'];

const pages = await Promise.all(manualPaths().map(readPage));
const wrongPage = await readPage('e2e/docs/wrong-page.md');
const compilerFaults = compileSamples([...pages, wrongPage]);

/** A block in any other language would escape the check. */
function checkLanguages(page) {
  const known = [...CHECKED, ...NOT_CODE_OF_AN_APP];
  return page
    .find('code')
    .filter(({ lang }) => !known.includes(lang))
    .map(({ line }) => ({ line, message: `Mark the block as one of ${known.join(', ')}.` }));
}

async function faultsOf(page) {
  return [
    ...compilerFaults.filter((fault) => fault.page === page.path),
    ...checkLanguages(page),
    ...(await checkData(page)),
    ...(await checkLinks(page, pages)),
  ]
    .sort((a, b) => a.line - b.line)
    .map(({ line, message }) => `${page.path}:${line}: ${message}`);
}

for (const page of pages) {
  test(`${page.path} has sound samples and links`, async () => {
    const faults = await faultsOf(page);
    if (faults.length) assert.fail(faults.join('\n'));
  });
}

test('each kind of fault is found, with its page and line', async () => {
  const expected = [
    /:6: .*no exported member 'withNothing'/,
    /:8: Cannot find module/,
    /:10: .*'string' is not assignable/s,
    /:17: .*'length' does not exist on type 'number'/,
    /:24: .*'title' does not exist/,
    /:25: .*"banner"' is not assignable/,
    /:26: 'rc-nothing' is not a known element/,
    /:29: No directive has the input "rcIfOtherwise"/,
    /:34: .*JSON/,
    /:38: .*"device.platform" is not a known element/,
    /:42: "min_verison" is no field/,
    /:42: "latest_version" cannot be "soon"/,
    /:46: Mark the block/,
    /:50: .*nowhere.md does not exist/,
    /:51: README.md has no heading for #nowhere/,
    /:52: .*nowhere.png does not exist/,
  ];
  const faults = await faultsOf(wrongPage);
  assert.equal(faults.length, expected.length, faults.join('\n'));
  faults.forEach((fault, index) => {
    assert.ok(fault.startsWith('e2e/docs/wrong-page.md:'), fault);
    assert.match(fault, expected[index]);
  });
});

test('the README links to every page', () => {
  const [readme, ...others] = pages;
  const linked = readme.find('link').map(({ url }) => url);
  assert.deepEqual(
    others.map(({ path }) => path).filter((path) => !linked.includes(path)),
    [],
  );
});

test('docs/error-codes.md lists exactly the codes of ConfigError', () => {
  const text = readFileSync(join(libraryRoot, 'core/model/config-error.ts'), 'utf8');
  const { statements } = ts.createSourceFile('config-error.ts', text, ts.ScriptTarget.Latest);
  const { types } = statements.find(({ name }) => name?.text === 'ConfigErrorCode').type;
  const [, ...rows] = pages.find(({ path }) => path === 'docs/error-codes.md').find('tableRow');
  assert.deepEqual(
    rows.map(({ children }) => textOf(children[0])).sort(),
    types.map(({ literal }) => literal.text).sort(),
  );
});
