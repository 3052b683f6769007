const CONVERT = 'Apps read JSON: convert the file, or write a source that parses it.';
const ENV = `a .env, properties or TOML file. ${CONVERT}`;

// Each is tried on the start of the text, once its comments are gone.
const FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^$/, 'empty. Write {} for a config with no values.'],
  [
    /^<(?!<)/,
    "HTML or XML, such as the app's index.html or a login page. Check that the file is deployed at this address.",
  ],
  [/^```/, 'Markdown. Remove the lines with backticks around the JSON.'],
  // Unlike a script, a .env file has no spaces around "=" and no ";" at the end of a line.
  [/^(export\s+)?[A-Z\d_]+=.*[^;{[\s][ \t]*[\r\n]/, ENV],
  [
    /^;?((window|self|globalThis|module|exports)\s*[.[]|(const|let|var|function|import)\s|export\s+(default|const|let|var|\{)|[(!]\s*(function|\()|['"]use strict|[\w$.]+\s*(\(|=\s*(\{|\[\s*\{)))/,
    'a script, and remote text is never run. Put the object alone in a .json file.',
  ],
  [/^\[+[A-Za-z][\w. -]*\]+[ \t]*[\r\n]/, `TOML or INI. ${CONVERT}`],
  [/^(export\s+)?[\w.-]+[ \t]*=/, ENV],
  [
    /^(---|%YAML|- |[\w$.-]+[ \t]*:(\s|$)|["'][\w$.-]+["']:\s[^,{]*?([\r\n]|$))/,
    `YAML. ${CONVERT}`,
  ],
];

/** What a text that is not JSON is instead, and the cure, if that can be told. */
export function nameFormat(text: string): string | undefined {
  const start = text
    .slice(0, 20_000)
    .replace(/^[ \t]*(#|\/\/|; ).*|^\s*\/\*[^]*?\*\//gm, '')
    .trimStart();
  return FORMATS.find(([pattern]) => pattern.test(start))?.[1];
}
