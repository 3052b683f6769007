import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { build } from 'esbuild';
import { cacheRoot, readJson, root } from '../../scripts/workspace.mjs';
import { tempFolder } from '../support/temp-folder.mjs';
import { releaseRoot } from './checkout.mjs';

const temporary = tempFolder('publish', cacheRoot);

/** Bundles a checkout's command, and returns a function that runs it and throws if it fails. */
async function commandOf(checkout, name) {
  const outfile = join(temporary, `${name}.mjs`);
  await build({
    entryPoints: [join(checkout, 'projects/cli/src/main.ts')],
    tsconfig: join(checkout, 'projects/cli/tsconfig.json'),
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    // As in `scripts/build-cli.mjs`, which says why.
    external: ['esbuild', 're2js'],
    mainFields: ['module', 'main'],
    alias: { rxjs: join(root, 'node_modules/rxjs/dist/esm/index.js') },
    logLevel: 'warning',
  });
  return (...args) => JSON.parse(execFileSync(process.execPath, [outfile, ...args, '--json']));
}

const released = await commandOf(releaseRoot, 'released');
const today = await commandOf(root, 'today');

const CONTENTS = {
  values: (text) => ({ text }),
  template: (text) => ({ parameters: { text: { defaultValue: { value: text } } } }),
};

for (const [kind, contentWith] of Object.entries(CONTENTS)) {
  test(`today's command reads, extends and rolls back a released folder of ${kind}`, () => {
    const folder = join(temporary, kind);
    const publish = (command, text, ...args) => {
      const file = join(temporary, `${kind}.json`);
      writeFileSync(file, JSON.stringify(contentWith(text)));
      command('publish', file, '--to', folder, '--description', text, ...args);
    };
    const assertLive = (version, text) => {
      const content = readJson(folder, 'config.json');
      // The command numbers a template.
      delete content.version;
      assert.deepEqual(content, contentWith(text));
      assert.equal(today('versions', '--to', folder).current, version);
    };
    const history = (command) =>
      command('versions', '--to', folder).versions.map((record) =>
        ['version', 'publishedAt', 'description', 'kind', 'sha256', 'rollbackOf'].map(
          (field) => record[field],
        ),
      );

    publish(released, 'one');
    publish(released, 'two');
    released('rollback', '1', '--to', folder);
    const before = history(released);
    assertLive(3, 'one');

    publish(today, 'four', '--expect', '3');
    assertLive(4, 'four');
    today('rollback', '2', '--to', folder);
    assertLive(5, 'two');
    assert.deepEqual(history(today).slice(2), before);
  });
}
