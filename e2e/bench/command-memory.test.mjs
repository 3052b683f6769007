import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { root } from '../../scripts/workspace.mjs';
import { tempFolder } from '../support/temp-folder.mjs';
import { LARGE_FILES } from './large-files.mjs';
import { usageOf } from './process-usage.mjs';

const folder = tempFolder('memory');

// Node ends a process that needs more than its cap, whatever else the machine is doing.
const CAPPED = ['--max-old-space-size=700', join(root, 'dist/cli/liveconfig.mjs')];

for (const [shape, make] of Object.entries(LARGE_FILES)) {
  test(`check and preview fit in a heap of 700 MB: ${shape}`, () => {
    const file = join(folder, 'config.json');
    writeFileSync(file, make(1));
    assert.match(usageOf([...CAPPED, 'check', file]).stdout.slice(-200), /errors?, .* warnings?$/m);
    assert.match(usageOf([...CAPPED, 'preview', file]).stdout.slice(-200), /^Update gate: /m);
  });
}
