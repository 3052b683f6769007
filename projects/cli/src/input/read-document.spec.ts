import { expect, placesOf, test } from '../../test-support/cli-test';

const VALUES = { greeting: 'Grüß dich, 5 € & <b>', on: 'true' };
const JSON_TEXT = JSON.stringify(VALUES, null, 2);
const ESCAPED = 'Grüß dich, 5 € &amp; &lt;b>';
const android = (
  value = ESCAPED,
  encoding = 'utf-8',
) => `<?xml version="1.0" encoding="${encoding}"?>
<defaultsMap>
  <!-- Shop -->
  <entry><key> greeting </key><value>${value}</value></entry>
  <entry><value>true</value><key>on</key></entry>
</defaultsMap>`;
const plist = (body: string) => `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "PropertyList-1.0.dtd">
<plist version="1.0"><dict>
${body}
</dict></plist>`;

for (const [form, content] of Object.entries({
  'comments, trailing commas and CRLF': `/* a */\r\n${JSON_TEXT.replace('\n}', ', // b\r\n}')}`,
  'two byte-order marks': `\ufeff\ufeff${JSON_TEXT}`,
  'UTF-16BE without a mark': Buffer.from(JSON_TEXT, 'utf16le').swap16(),
  'Android XML in UTF-16': Buffer.from(`\ufeff${android()}`, 'utf16le'),
  'Android XML with CDATA': android(`<![CDATA[${VALUES.greeting}]]>`),
  'a declared code page': Buffer.from(
    android(ESCAPED.replace('€', '\x80'), 'windows-1252'),
    'latin1',
  ),
})) {
  test(`reads ${form} like a clean file`, async ({ cli }) => {
    cli.save({ file: content });
    expect(await cli.run('defaults', 'file', '--json')).toMatchObject({ status: 0, json: VALUES });
  });
}

test("keeps a property list's types", async ({ cli }) => {
  cli.save({
    file: plist(`<key>on</key><false/><key>n</key><integer>-3</integer><key>empty</key><string/>
      <key>at</key><date>2030-01-31T09:00:00Z</date><key>bytes</key><data>\n aG\n k=</data>
      <key>list</key><array><real>1.5</real><dict><key>a</key><string> b </string></dict></array>`),
  });
  expect((await cli.run('defaults', 'file', '--json')).json).toEqual({
    on: false,
    n: -3,
    empty: '',
    at: '2030-01-31T09:00:00Z',
    bytes: 'aGk=',
    list: [1.5, { a: ' b ' }],
  });
});

for (const [form, content, place, cause] of [
  ['an empty file', '// nothing\n', '1:1 error syntax', 'empty'],
  ['a missing comma', '{\r\n "a": 1\r\n "b": 2 }', '3:2 error syntax', 'comma'],
  ['typographic quotes', '{ “a”: 1 }', '1:3 error syntax', 'wrong quote'],
  ['a no-break space', '{\u00a0"a": 1 }', '1:2 error syntax', 'U+00A0'],
  ['a Markdown fence', '```json\n{}\n```', '1:1 error syntax', 'Markdown'],
  ['NaN', '{ "a": NaN }', '1:8 error syntax', 'no NaN'],
  ['a merge conflict', '{\n<<<<<<< HEAD\n}', '2:1 error syntax', 'merge conflict'],
  [
    'deep nesting',
    `{"a":${'['.repeat(100_000)}${']'.repeat(100_000)}}`,
    '1:1 error limit',
    '64 levels',
  ],
  ['a huge file', `{}${' '.repeat(2 ** 24)}`, '1:1 error limit', '16 MiB'],
  ['UTF-32', Buffer.from('{\0\0\0}\0\0\0'), '1:1 error encoding', 'UTF-32'],
  ['a binary plist', 'bplist00', '1:1 error encoding', 'binary'],
  ['a login page', '<!DOCTYPE html><html><br></html>', '1:1 error structure', 'HTML'],
  ['a duplicate in JSON', '{ "a": 1,\n "\\u0061": 2 }', '2:2 error duplicate-name', 'line 1'],
  [
    'a duplicate in XML',
    plist('<key>a</key><true/>\n <key>a</key><true/>'),
    '5:2 error duplicate-name',
    'line 4',
  ],
  ['a key without a value', plist('<key>a</key>'), '4:1 error structure', 'pair up'],
  ['markup in a value', android('a <b>b</b>'), '4:40 error structure', 'holds a tag'],
  [
    'an entity, which is not expanded',
    '<!DOCTYPE d [<!ENTITY e "x">]>\n<defaultsMap><entry><key>a</key><value>&e;</value></entry></defaultsMap>',
    '2:33 error syntax',
    'entity',
  ],
] as const) {
  test(`names the place and cause of ${form}`, async ({ cli }) => {
    cli.save({ file: content });
    const run = await cli.run('check', 'file', '--json');
    const places = placesOf(run).filter((found) => !found.endsWith('warning not-json'));
    expect([run.status, ...places]).toEqual([1, place]);
    const { message, cure } = run.json.findings.at(-1);
    expect(`${message} ${cure}`).toContain(cause);
  });
}

test('a long id keeps its digits, with a warning', async ({ cli }) => {
  cli.save({ file: '{ "id": 12345678901234567890 }' });
  const run = await cli.run('check', 'file', '--strict', '--json');
  expect([run.status, ...placesOf(run)]).toEqual([1, '1:9 warning inexact-number']);
  expect((await cli.run('defaults', 'file', '--json')).json).toEqual({
    id: '12345678901234567890',
  });
});

test('no command lets control codes from a file reach the terminal', async ({ cli }) => {
  const text = '\x1b[2J\x9b\r\u202e\nforged';
  const values = { [text]: text, update_policy: { maintenance_message: text } };
  cli.save({ 'a.json': values, 'b.json': {} });
  for (const args of [
    ['check', 'a.json'],
    ['preview', 'a.json'],
    ['diff', 'a.json', 'b.json'],
    ['publish', 'a.json', '--to', 'out', '-m', text],
    ['versions', 'out'],
    ['types', 'a.json'],
    ['defaults', 'a.json', '--json'],
  ]) {
    const { stdout, stderr, json } = await cli.run(...args);
    expect(stdout + stderr).toContain('\\u001b[2J\\u009b');
    expect(stdout + stderr).not.toMatch(/(?!\n)[\p{Cc}\u202e]|^forged/mu);
    if (json) expect(json).toEqual(values);
  }
});
