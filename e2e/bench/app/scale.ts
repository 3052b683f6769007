import { booleanKey, ConfigClient, ConfigContext, ConfigKey } from 'ngx-liveconfig/core';
import { createConfigClient } from 'ngx-liveconfig/core';
import { compileTemplate } from 'ngx-liveconfig/targeting';
import { flagNames } from './flag-names';

let client: ConfigClient;
let keys: ConfigKey<boolean>[];
let body: string;
let template: Awaited<ReturnType<typeof compileTemplate>>;
let templateText: string;

/** Has the source answer with every flag set to `value`. */
function publish(value: boolean): void {
  body = JSON.stringify(Object.fromEntries(keys.map(({ name }) => [name, value])));
}

const countOn = () => keys.filter((key) => client.get(key)).length;

/** Makes a client whose keys have all been fetched, changed once and read. */
export async function fill(count: number) {
  keys = flagNames(count).map((name) => booleanKey(name, false));
  const source = { fetch: async () => ({ values: JSON.parse(body) }) };
  client = createConfigClient({ source, keys, activation: 'manual' });
  for (const value of [false, true]) {
    publish(value);
    await client.fetchAndActivate();
  }
  body = '';
  return countOn();
}

/** Changes every flag. Times taking the answer in, and then its activation with a read of each. */
export async function changeAll() {
  const value = !client.get(keys[0]);
  publish(value);
  const start = performance.now();
  await client.fetch();
  const fetched = performance.now();
  const { length } = client.activate();
  const flagsOn = countOn();
  const activation = performance.now() - fetched;
  const changed = Math.min(length, value ? flagsOn : keys.length - flagsOn);
  return { intake: fetched - start, activation, changed };
}

export function setTemplate(text: string) {
  templateText = text;
}

export async function compile() {
  const start = performance.now();
  template = await compileTemplate(templateText);
  return { compilation: performance.now() - start, issues: template.issues.length };
}

export function resolve(user: ConfigContext) {
  const start = performance.now();
  const { values } = template.resolve(user);
  return { evaluation: performance.now() - start, resolved: Object.keys(values).length };
}
