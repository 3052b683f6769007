// Edits a config that was put into a folder by hand, and compares each result with the one before.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { importSource } from '../../scripts/import-source.mjs';

const { booleanKey, createConfigClient, decideUpdate, httpSource } = await importSource('core');
const { compileTemplate } = await importSource('targeting');

const FLAG = 'corpus_flag';
const POLICY = 'update_policy';
const USERS = Array.from({ length: 40 }, (_, index) => ({
  id: `user-${index}`,
  platform: ['web', 'ios', 'android'][index % 3],
  country: ['US', 'AT'][index % 2],
  appVersion: '2.1.0',
}));

/** Numbers become their own text, so that a lost digit shows. */
function parseExactly(text) {
  const token = /"(?:\\.|[^"\\])*"|-?\d[\d.eE+-]*/g;
  return JSON.parse(text.replace(token, (found) => (found[0] === '"' ? found : `"#${found}"`)));
}

function listsOf(json, kind) {
  if (kind === 'flat') return [json];
  return [json, ...Object.values(json.parameterGroups ?? {})].map((part) => part.parameters ?? {});
}

/** All of a config but one name and its rollout, in its order. An edit may start an empty list. */
function restOf(text, kind, name) {
  const json = parseExactly(text);
  for (const list of listsOf(json, kind)) delete list[name];
  if (kind === 'flat') return JSON.stringify(json);
  const { conditions, parameters, ...others } = { ...json, version: undefined, etag: undefined };
  const kept = (conditions ?? []).filter((condition) => condition.name !== `rollout_${name}`);
  return JSON.stringify([kept, parameters ?? {}, others]);
}

async function valuesFor(text, kind) {
  const json = JSON.parse(text);
  const template = kind === 'template' && (await compileTemplate(json));
  return USERS.map((user) => (template ? template.resolve(user).values : json));
}

async function readFlag(values, context) {
  const key = booleanKey(FLAG, false);
  const source = httpSource('http://localhost/', { fetch: async () => Response.json(values) });
  const client = createConfigClient({ source, keys: [key], context });
  await client.fetch();
  const isOn = client.get(key);
  client.destroy();
  return isOn;
}

/** `run` runs the command with `--json`. `original` is the config as JSON text. */
export async function checkEdits(run, original, kind, folder) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'config.json'), original);
  const live = () => readFileSync(join(folder, 'config.json'), 'utf8');
  async function edit(name, ...args) {
    const before = live();
    const { status, json } = run(...args, '--to', folder, '--yes', '--author', 'Corpus');
    assert.equal(status, 0, `${args.join(' ')}: ${JSON.stringify(json)}`);
    assert.equal(restOf(live(), kind, name), restOf(before, kind, name), `${args[0]} changed more`);
    return valuesFor(live(), kind);
  }
  const gatesOf = (all) => [
    ...new Set(all.map((values) => decideUpdate(values[POLICY], { currentVersion: '1.9' }).kind)),
  ];

  // The last name is in a group, if there are groups.
  const [name = 'corpus_value', parameter] =
    listsOf(JSON.parse(original), kind).flatMap(Object.entries).at(-1) ?? [];
  const value = { BOOLEAN: 'true', JSON: '{"n":1.10}' }[parameter?.valueType] ?? '1.10';
  for (const values of await edit(name, 'set', name, value, '--everyone')) {
    assert.equal(typeof values[name] === 'number' ? values[name].toFixed(2) : values[name], value);
  }
  const set = live();
  assert.ok((await edit(name, 'unset', name)).every((values) => !(name in values)));
  await edit(name, 'rollback');
  assert.equal(restOf(live(), kind), restOf(set, kind), 'rollback did not undo the change');

  const shares = await edit(FLAG, 'rollout', FLAG, '50');
  const flags = await Promise.all(shares.map((values, index) => readFlag(values, USERS[index])));
  assert.ok(Math.abs(flags.filter(Boolean).length - USERS.length / 2) < 10, 'Not half have it');
  assert.deepEqual(gatesOf(await edit(POLICY, 'require-version', '1.10')), ['forceUpdate']);
  assert.deepEqual(gatesOf(await edit(POLICY, 'maintenance', 'on')), ['maintenance']);
  const kept = readFileSync(join(folder, 'versions/1/config.json'), 'utf8');
  assert.equal(kept, original, 'The file that was found is not the first version');
}
