import assert from 'node:assert/strict';
import { test } from 'node:test';
import { root } from '../../scripts/workspace.mjs';
import { releaseRoot } from './checkout.mjs';
import { compileAgainst, programRoot } from './compile.mjs';
import { exportsOf, importsIn } from './surface.mjs';

const released = compileAgainst(releaseRoot);
const today = compileAgainst(root);
const promised = exportsOf(released.program, releaseRoot);

const without = (items, others) => items.filter((item) => !others.includes(item));
const toFacts = ({ entry, name, isValue, isType, members }) => [
  ...(isValue ? [`${entry}: the value ${name}`] : []),
  ...(isType ? [`${entry}: the type ${name}`] : []),
  ...members.map((member) => `${entry}: ${name}.${member}`),
];

test('the program compiles against the release', () => {
  assert.ok(!released.faults, released.faults);
});

test('the program imports every public export of the release', () => {
  const names = promised.map(({ entry, name }) => `${entry} ${name}`);
  assert.deepEqual(without(names, importsIn(released.program, programRoot)), []);
});

test("the program compiles against today's sources", () => {
  assert.ok(!today.faults, today.faults);
});

test('every public export of the release is still there, with its members', () => {
  const facts = promised.flatMap(toFacts);
  assert.ok(facts.includes('ngx-liveconfig: RemoteConfig.fetchAndActivate'));
  assert.deepEqual(without(facts, exportsOf(today.program, root).flatMap(toFacts)), []);
});
