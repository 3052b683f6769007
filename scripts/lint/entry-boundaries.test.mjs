import { ESLint } from 'eslint';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { libraryRoot, root } from '../workspace.mjs';

const eslint = new ESLint({ cwd: root });

for (const [file, code, expected] of [
  ['core/a.ts', "import '@angular/core';", ['angular']],
  ['core/a.ts', "export type A = import('@angular/core').Injector;", ['angular']],
  ['core/a.ts', "export * from 'ngx-liveconfig/targeting';", ['direction']],
  ['core/io/a.ts', "import 'ngx-liveconfig/internal';", ['direction']],
  ['core/state/a.ts', "export type { Runtime } from '../io/runtime';", ['layer']],
  ['core/client/a.ts', "import '../sources/http-source';", ['layer']],
  ['core/io/a.ts', "import '../state/owner';", []],
  ['core/model/json-value.ts', "export type { ConfigSource } from './config-source';", ['cycle']],
  [
    'core/model/config-error.ts',
    "export type A = import('./config-source').ConfigSource;",
    ['cycle'],
  ],
  ['updates/page/page.ts', "import 'ngx-liveconfig/service-worker';", ['cycle']],
  ['../cli/src/finding.ts', "void import('./main');", ['cycle']],
  ['targeting/a.ts', "void import('ngx-liveconfig');", ['angular']],
  ['targeting/a.ts', "import 'ngx-liveconfig/core';", []],
  ['src/a.ts', "export { flagGuard } from 'ngx-liveconfig/router';", ['direction']],
  ['router/a.ts', "import 'ngx-liveconfig/router';", ['self']],
  ['router/a.ts', "import '../core/public-api';", ['relative']],
  ['router/a.ts', "import '../test-support/fake';", ['testSupport']],
  ['router/a.spec.ts', "import '../test-support/fake';", []],
  ['../cli/a.ts', "import 'ngx-liveconfig/persistence';", ['angular']],
  ['../demo/a.ts', "import '../ngx-liveconfig/src/public-api';", ['relative']],
]) {
  test(`${file}: ${code} is ${expected[0] ? `reported (${expected[0]})` : 'allowed'}`, async () => {
    const [{ messages }] = await eslint.lintText(code, { filePath: join(libraryRoot, file) });
    assert.deepEqual(
      messages.map(({ messageId }) => messageId),
      expected,
    );
  });
}
