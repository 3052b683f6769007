// Runs each subcommand of `liveconfig` over the corpus's templates/ and defaults/.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { buildCli } from '../../scripts/build-cli.mjs';
import { binOf, cacheRoot, root } from '../../scripts/workspace.mjs';
import { tempFolder } from '../support/temp-folder.mjs';
import { checkEdits } from './edits.mjs';

const CONTEXT = '{ "id": "user-1", "platform": "web", "country": "US", "appVersion": "2.1.0" }';
const cli = await buildCli();

/** The names and plain defaults in a file, found without the command's own readers. */
function expectedOf(text, kind) {
  if (text.startsWith('<')) {
    return Array.from(
      text
        .replace(/<!--.*?-->/gs, '')
        .matchAll(/<key>(.*?)<\/key>\s*(?:<(?:value|string)>([^<&]*)<)?/g),
      (match) => match.slice(1),
    );
  }
  const json = JSON.parse(text);
  if (kind === 'flat') return Object.entries(json);
  return [json, ...Object.values(json.parameterGroups ?? {})]
    .flatMap((group) => Object.entries(group.parameters ?? {}))
    .map(([name, parameter]) => [name, parameter.defaultValue?.value]);
}

async function checkFile(file, kind, scratch) {
  function run(...args) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [cli, ...args, '--json'], {
      encoding: 'utf8',
    });
    assert.ok(
      [0, 1].includes(status) && stdout,
      `${args[0]} ended with ${status}: ${stdout}${stderr}`,
    );
    return { status, json: JSON.parse(stdout) };
  }
  const text = readFileSync(file, 'utf8').trimStart();
  const lines = readFileSync(file, 'utf8').split(/\r\n?|\n/);

  const { status, json: verdict } = run('check', file);
  assert.equal(verdict.kind, kind, verdict.error);
  assert.equal(status, verdict.errors ? 1 : 0);
  for (const { line, column, cure, message } of verdict.findings) {
    assert.ok(cure && lines[line - 1]?.[column - 1], `No place or no cure: ${message}`);
  }

  const defaults = run('defaults', file).json;
  const { reasons, values } = run('preview', file, '--context', CONTEXT).json;
  const { names, code } = run('types', file).json;
  for (const [name, value] of expectedOf(text, kind)) {
    assert.ok(names.includes(name), `${name} has no key`);
    assert.ok(Object.hasOwn(kind === 'flat' ? values : reasons, name), `${name} has no preview`);
    if (typeof value === 'string') assert.equal(defaults[name], value);
  }

  writeFileSync(`${scratch}.ts`, code);
  const withKeys = run('check', file, '--keys', `${scratch}.ts`).json;
  // A name that a key reads is no stray field of the policy.
  const expected = verdict.findings.filter(({ code }) => code !== 'stray-policy-field');
  assert.deepEqual(withKeys.findings, expected, 'Its own keys add findings');

  assert.equal(run('publish', file, '--to', scratch).status, status);
  const json = text.startsWith('<') ? readFileSync(join(scratch, 'config.json'), 'utf8') : text;
  await checkEdits(run, json, kind, `${scratch}-edits`);
  if (status) return;
  assert.equal(run('rollback', '1', '--to', scratch).status, 0);
  assert.equal(run('versions', scratch).json.current, 2);
  assert.deepEqual(run('diff', file, join(scratch, 'config.json')).json.changes, []);
}

const scratch = tempFolder('corpus', cacheRoot);
for (const [part, kind] of Object.entries({ templates: 'template', defaults: 'flat' })) {
  const folder = join(process.env.CORPUS, part);
  const files = readdirSync(folder).filter((file) => /\.(json|xml|plist)$/.test(file));
  assert.ok(files.length, `${folder} has no files.`);
  for (const file of files) {
    test(file, () => checkFile(join(folder, file), kind, join(scratch, `${part}-${file}`)));
  }
}

test('the keys files compile', () => {
  const compilerOptions = { noEmit: true, types: [] };
  const tsconfig = { extends: join(root, 'tsconfig.json'), compilerOptions, include: ['*.ts'] };
  writeFileSync(join(scratch, 'tsconfig.json'), JSON.stringify(tsconfig));
  const tsc = [binOf('typescript', 'tsc'), '--project', scratch];
  const { status, stdout } = spawnSync(process.execPath, tsc, { encoding: 'utf8' });
  assert.equal(status, 0, stdout);
});
