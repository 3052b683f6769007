import { expect, test } from '../../test-support/cli-test';
import { core, keysFileOf, KeyTable, runApp } from '../../test-support/real-app';
import type { Finding } from '../finding';

const KEYS: KeyTable = {
  on: ['booleanKey', false],
  n: ['numberKey', 0],
  v: ['stringKey', 'none'],
  'api.url': ['stringKey', 'none'],
};
const REST = '"n": 2, "v": "a", "api": { "url": "u" }';
const CLEAN = `{ "on": true, ${REST} }`;
const FLAGS = `[{ "name": "on", "enabled": true }, { "key": "n", "value": 2 },
  { "id": "v", "value": 1.10 }, { "name": "api.url", "value": "u" }]`;
const nested = (depth: number): string => '['.repeat(depth) + ']'.repeat(depth);
const names = (amount: number): string =>
  Array.from({ length: amount }, (_, i) => `"k${i}":1`).join();

type Verdict = 'takes' | 'warns of' | 'refuses';
type Row = readonly [Verdict, form: string, content: string | Buffer, as?: 'flat' | 'flag-list'];

const FILES: readonly Row[] = [
  ['takes', 'a clean file', CLEAN],
  ['takes', 'comments and a trailing comma', `// a\n{"on": true, /* note */ ${REST},}`],
  ['takes', 'two byte-order marks', `\ufeff\ufeff${CLEAN}`],
  ['takes', 'UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le')],
  ['takes', 'a flat name beside its path', `{ "api.url": "flat", "on": 1, ${REST} }`],
  ['takes', 'a path through JSON text', '{"on":1,"n":2,"v":"a","api":"{\\"url\\":\\"u\\"}"}'],
  ['takes', '1.10 for a text', '{ "on": 1, "n": 2.50, "v": 1.10, "api": { "url": 1.0 } }'],
  ['takes', 'a long id', '{ "on": 1, "n": 2, "v": 1234567890123456789, "api.url": "u" }'],
  ['takes', 'a percentage', `{ "on": { "enabled": true, "rollout_percentage": 99 }, ${REST} }`],
  ['takes', 'the deepest nesting', `{ "on": true, "deep": ${nested(63)}, ${REST} }`],
  ['takes', 'a list of flags, with flagList', FLAGS, 'flag-list'],
  ['takes', 'toggles, with flagList', `{ "toggles": ${FLAGS} }`, 'flag-list'],
  [
    'warns of',
    'a flag with rules, with flagList',
    '{"features":[{"name":"n","value":1},{"name":"on","enabled":true,"strategies":[{}]}]}',
    'flag-list',
  ],
  ['warns of', 'a file with no key in it', '{ "other": 1 }'],
  ['warns of', 'an empty object', '{}'],
  ['warns of', 'a name in another case', '{ "on": true, "API_URL": "u" }'],
  ['refuses', 'keys one level down', `{ "data": ${CLEAN} }`],
  ['refuses', 'toggles', `{ "toggles": ${FLAGS} }`],
  ['refuses', 'a list of flags', FLAGS],
  ['refuses', 'names and values, with flagList', CLEAN, 'flag-list'],
  ['refuses', 'a template', '{"parameters":{"on":{"defaultValue":{"value":"1"}}}}', 'flat'],
  ['refuses', 'an error body', '{ "error": "Unauthorized" }'],
  ['refuses', 'a message alone', '{ "message": "Forbidden" }'],
  ['refuses', 'YAML', '# Shop\non: true\n'],
  ['refuses', 'a .env file', 'ON=true\n'],
  ['refuses', 'TOML', '[flags]\non = true\n'],
  ['refuses', 'a script', 'window.env = { "on": true };'],
  ['refuses', 'HTML', '<!doctype html><title>Sign in</title>'],
  ['refuses', 'a piece of HTML', '<h1>502 Bad Gateway</h1>'],
  ['refuses', 'an empty file', ''],
  ['refuses', 'null', 'null'],
  ['refuses', 'a file that is cut off', CLEAN.slice(0, 20)],
  ['refuses', 'a comma alone', '{ , }'],
  ['refuses', 'a legacy code page', Buffer.from('{ "v": "Grüß" }', 'latin1')],
  ['refuses', 'deeper nesting', `{ "on": ${nested(64)} }`],
  ['refuses', '50,001 names', `{ ${names(50_001)} }`],
  ['refuses', 'numbers that grow past 16 MiB', `{ "n": [${'1e20,'.repeat(800_000)}1] }`],
];

for (const [verdict, form, content, as] of FILES) {
  test(`the command, like an app, ${verdict} ${form}`, async ({ cli, listen }) => {
    const pick = as === 'flag-list' ? core.flagList : undefined;
    const before = pick ? FLAGS : CLEAN;
    const origin = await listen(({ url }, response) =>
      response.end(url === '/' ? content : before),
    );
    cli.save({ file: content, 'keys.mjs': keysFileOf(KEYS) });
    const args = ['file', '--keys', 'keys.mjs', '--json', ...(as ? ['--as', as] : [])];

    const app = await runApp([`${origin}/before`, origin], { keys: KEYS, id: 'u', pick });
    const { status, json } = await cli.run('check', ...args);

    expect(app.refusal ? 'refuses' : app.warnings.length ? 'warns of' : 'takes').toBe(verdict);
    const said = json.findings.map(({ message, cure }: Finding) => `${message} ${cure}`).join('\n');
    for (const message of [app.refusal ?? '', ...app.warnings]) expect(said).toContain(message);
    if (app.refusal) {
      expect(status).toBe(1);
      expect((await cli.run('publish', ...args, '--to', 'out')).status).toBe(1);
      return;
    }
    // A name that is a slip away from a key's is worth failing a build for.
    expect(status).toBe(form === 'a name in another case' ? 1 : 0);
    if (verdict === 'takes') expect(said).not.toMatch(/no value|No key is named "(api|on|n|v)/);
    expect((await cli.run('preview', ...args, '-c', '{"id":"u"}')).json.values).toEqual(app.values);
  });
}
