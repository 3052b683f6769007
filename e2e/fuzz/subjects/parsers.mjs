// What must hold for any input to the framework-free parsers. Each function says what became of it.
import { compareVersions, createConfigClient, decideUpdate, sseChannel } from 'ngx-liveconfig/core';
import { browserContext, compileTemplate } from 'ngx-liveconfig/targeting';
import { isDeepStrictEqual } from 'node:util';
import { lastValueFrom, Subscription } from 'rxjs';
import { ANSWERS } from '../inputs/samples.mjs';
import { expect, expectClear, expectClearError, expectTypes } from './expect.mjs';
import { expectSound, keys, latest } from './keys.mjs';
import { SOURCES } from './sources.mjs';

const NOW = Date.UTC(2030, 0, 1);
const CONTEXT = {
  ...{ id: 'ada', now: NOW, firstOpenAt: 0, appId: 'shop', appVersion: '2.1.0', appBuild: '15' },
  ...{ platform: 'web', country: 'DE', language: 'de-AT', deviceCategory: 'Mobile' },
  ...{ browser: { name: 'Chrome', version: '130' }, os: { name: 'iOS', version: '17.1' } },
  ...{ userProperties: { plan: 'gold' }, signals: { level: 7, sdk: '1.2' } },
  ...{ audiences: ['staff'], segments: ['a'] },
};

async function compile(json) {
  const compiled = await compileTemplate(json);
  for (const { message, hint } of compiled.issues) [message, hint].forEach(expectClear);
  for (const context of [CONTEXT, { now: NOW }]) {
    const { values, explain } = compiled.resolve(context);
    expectTypes(values, 'string', ...Object.keys(values));
    for (const { name } of compiled.parameters.slice(0, 5)) {
      const value = Object.hasOwn(values, name) ? values[name] : undefined;
      expect(explain(name).value === value, `The explanation of "${name}" has another value.`);
    }
  }
  return { compiled, isRefused: compiled.issues.some(({ severity }) => severity === 'error') };
}

export async function expression(text) {
  const { compiled, isRefused } = await compile({
    conditions: [{ name: 'c', expression: text }],
    parameters: { p: { conditionalValues: { c: { value: 'on' } } } },
  });
  for (const { column } of compiled.issues)
    expect(column >= 1 && column <= text.length + 1, `Column ${column} is outside the text.`);
  expect(!isRefused || !compiled.resolve(CONTEXT).values.p, 'An unreadable condition holds.');
  return isRefused ? 'refused' : 'read';
}

export async function template(text) {
  return (await compile(text)).isRefused ? 'refused' : 'read';
}

export function versions(a, b, c) {
  const [ab, ba] = [compareVersions(a, b), compareVersions(b, a)];
  const areVersions = [a, b].every((text) => compareVersions(text, text) === 0);
  expect(areVersions ? [-1, 0, 1].includes(ab) : ab === undefined, `The order is ${ab}.`);
  expect(areVersions ? ab + ba === 0 : ba === undefined, 'The order depends on the side.');
  if (ab && compareVersions(b, c) === ab)
    expect(compareVersions(a, c) === ab, 'The order is not transitive.');
  return areVersions ? 'read' : 'refused';
}

export function policy(text, isParsed) {
  let raw = text;
  try {
    if (isParsed) raw = JSON.parse(text);
  } catch {
    // It goes in as text.
  }
  const decision = decideUpdate(raw, { currentVersion: '2.1.0', language: 'de', now: NOW });
  for (const { message } of decision.issues) expectClear(message);
  expectTypes(decision, 'string', 'title', 'message', 'notes', 'minVersion', 'latestVersion');
  expectTypes(decision, 'number', 'deadline', 'expectedEnd', 'nextChangeAt');
  const scheme = decision.storeUrl && new URL(decision.storeUrl).protocol;
  expect(!/^(javascript|data|blob|file):/.test(scheme), `The store URL is ${scheme}`);
  const isUnreadable = decision.issues.some(({ field }) => !field);
  expect(!isUnreadable || !decision.isBlocking, 'An unreadable policy blocks.');
  return decision.issues.length ? 'refused' : 'read';
}

/** One bad answer between two good ones. */
export async function payload(kind, body) {
  let answer = JSON.stringify(ANSWERS[kind]);
  const errors = [];
  const client = createConfigClient({
    source: SOURCES[kind]('http://127.0.0.1/config'),
    fetch: async () => new Response(answer),
    logger: { warn: (_, { error }) => errors.push(error) },
    context: CONTEXT,
    keys,
  });
  try {
    await client.start();
    const [good, before] = [answer, latest(client.active$).values];
    const isAsBefore = () => isDeepStrictEqual(latest(client.active$).values, before);
    expect(before.size, 'The good answer was not read.');
    answer = body;
    const { outcome, error } = await client.fetch({ force: true });
    expectSound(client);
    if (error) {
      expect(/^(invalid|limit)-/.test(error.code), `${error.code}: ${error.message}`);
      expect(isAsBefore(), 'A refused answer has changed the values.');
    }
    answer = good;
    await client.fetch({ force: true });
    expect(latest(client.active$).values.size === before.size, 'The next good answer is lost.');
    errors.forEach(expectClearError);
    return outcome === 'failed' ? 'refused' : 'read';
  } finally {
    client.destroy();
  }
}

async function messagesOf(chunks) {
  const messages = [];
  const headers = { 'content-type': 'text/event-stream' };
  const channel = sseChannel('http://127.0.0.1/events', {
    fetch: async () => new Response(ReadableStream.from(chunks), { headers }),
    filter: (message) => messages.push(message),
  });
  await lastValueFrom(channel.connect({ context: { id: '' }, after: () => Subscription.EMPTY }));
  return messages;
}

export async function stream(bytes, places) {
  const cuts = [0, ...places.map((at) => at % (bytes.length + 1)).sort((a, b) => a - b)];
  const whole = await messagesOf([bytes]);
  const split = await messagesOf(cuts.map((start, index) => bytes.slice(start, cuts[index + 1])));
  expect(isDeepStrictEqual(whole, split), 'The messages depend on where the bytes are split.');
  for (const { event, data } of whole)
    expect(event && event.length <= 65_536 && data.length <= 65_536, 'A message is too long.');
  return whole.length ? 'read' : 'empty';
}

export function device(record, userAgent) {
  const storage = { getItem: () => record, setItem: () => undefined };
  const context = browserContext({ now: NOW }, { storage, navigator: { userAgent } });
  expectTypes(context, 'number', 'firstOpenAt');
  expectTypes(context.signals, 'number', 'days_since_install');
  expectTypes(context.signals, 'string', 'first_version');
  return context.firstOpenAt === 1000 ? 'read' : 'refused';
}
