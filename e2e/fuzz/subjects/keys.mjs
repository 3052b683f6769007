import * as core from 'ngx-liveconfig/core';
import { rolloutKey } from 'ngx-liveconfig/targeting';
import * as z from 'zod/mini';
import { expect, expectClearError, expectTypes } from './expect.mjs';

const isText = (value) => typeof value === 'string';
const isFlag = (value) => typeof value === 'boolean';
const isWebUrl = (value) =>
  /^(\/|https?:$)/.test(value[0] === '/' ? value : new URL(value).protocol);

/** One key of each kind, and what its value has to be whatever arrives. */
const KINDS = {
  flag: [core.booleanKey('flag', false, { activation: 'immediate' }), isFlag],
  size: [core.integerKey('size', 1), Number.isSafeInteger],
  ratio: [core.numberKey('ratio', 0), Number.isFinite],
  title: [core.stringKey('title', ''), isText],
  theme: [
    core.enumKey('theme', ['light', 'dark'], 'light'),
    (value) => /^(light|dark)$/.test(value),
  ],
  link: [core.urlKey('link', '/'), isWebUrl],
  color: [core.colorKey('color', '#000'), (value) => /^[#\w\s(),./%+-]+$/.test(value)],
  day: [core.dateKey('day', new Date(0)), (value) => Number.isFinite(value.getTime())],
  bytes: [core.bytesKey('bytes', new Uint8Array()), (value) => value instanceof Uint8Array],
  tags: [core.listKey('tags', []), (value) => value.every(isText)],
  banner: [
    core.jsonKey('banner', z.object({ text: z.string() }), { text: '' }),
    ({ text }) => isText(text),
  ],
  share: [rolloutKey('share'), isFlag],
};

export const keys = Object.fromEntries(Object.entries(KINDS).map(([name, [key]]) => [name, key]));

/** Every read works and gives what its type promises. */
export function expectSound(client) {
  for (const [name, [key, fits]] of Object.entries(KINDS)) {
    expect(fits(client.get(key)), `"${name}" has a value that its key should refuse.`);
    const { issue } = client.details(key);
    if (issue) expectClearError(issue);
  }
  client.getAll();
  const status = latest(client.status$);
  expectTypes(status, 'number', 'lastSuccessAt', 'pinnedUntil');
  for (const source of Object.values(status.sources ?? {}))
    expectTypes(source, 'number', 'lastSuccessAt');
  for (const layer of [latest(client.fetched$), latest(client.active$)]) {
    expectTypes(layer, 'string', 'version');
    expectTypes(layer, 'number', 'receivedAt');
  }
  expect(!('polluted' in {}), 'Object.prototype has been changed.');
}

export function latest(values$) {
  let last;
  values$.subscribe((value) => (last = value)).unsubscribe();
  return last;
}
