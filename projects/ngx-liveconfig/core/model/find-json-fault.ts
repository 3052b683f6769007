/** The first place at which a text stops being JSON. */
export interface JsonFault {
  readonly index: number;
  readonly problem: string;
}

type Expected = 'a value' | 'a name in double quotes' | '":"' | '","' | 'the end';

function describeFound(text: string, index: number): string {
  const [char = ''] = text.slice(index, index + 2);
  if (!char) return 'the end of the text';
  if (char === '/' || char === '#') return 'a comment';
  if (char === '\0') return 'a zero byte, as in UTF-32';
  if ('\u201c\u201d\u2018\u2019'.includes(char)) return `the typographic quote ${char}`;
  const hex = char.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
  return /[!-~]/.test(char) ? JSON.stringify(char) : `the character U+${hex}`;
}

/** Gives the index after the string that opens at `start`, or its fault. */
function skipString(text: string, start: number): number | JsonFault {
  for (let index = start + 1; index < text.length; index++) {
    const char = text[index];
    if (char === '"') return index + 1;
    if (char < ' ') return { index, problem: 'a line break or control character inside a string' };
    if (char === '\\') {
      if (!/^(["\\/bfnrt]|u[\da-fA-F]{4})/.test(text.slice(index + 1, index + 6))) {
        return { index, problem: 'an unknown escape (write a backslash twice)' };
      }
      index++;
    }
  }
  return { index: start, problem: 'a string that never ends' };
}

/** Scans without recursion, so that no nesting can overflow the stack. */
export function findJsonFault(text: string): JsonFault | undefined {
  const literal = /true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
  const closers: string[] = [];
  let expected: Expected = 'a value';
  let previous = '';
  let index = text.search(/[^\ufeff]|$/);

  for (;;) {
    while (index < text.length && ' \t\r\n'.includes(text[index])) index++;
    const char = text.charAt(index);
    const closer = closers.at(-1);
    if (!char && expected === 'the end') return undefined;
    if (char === closer && previous === ',') {
      return { index, problem: `a trailing comma before "${char}"` };
    }

    let end: number | JsonFault = index + 1;
    let next: Expected | undefined;
    literal.lastIndex = index;
    if (char === closer && (expected === '","' || previous === '{' || previous === '[')) {
      closers.pop();
    } else if (char === ',' && expected === '","') {
      next = closer === '}' ? 'a name in double quotes' : 'a value';
    } else if (char === ':' && expected === '":"') {
      next = 'a value';
    } else if (char === '"' && expected.startsWith('a ')) {
      end = skipString(text, index);
      if (expected !== 'a value') next = '":"';
    } else if ((char === '{' || char === '[') && expected === 'a value') {
      closers.push(char === '{' ? '}' : ']');
      next = char === '{' ? 'a name in double quotes' : 'a value';
    } else if (expected === 'a value' && literal.test(text)) {
      end = literal.lastIndex;
    } else {
      const wanted = expected === '","' ? `"," or "${closer}"` : expected;
      return { index, problem: `expected ${wanted} but found ${describeFound(text, index)}` };
    }

    if (typeof end !== 'number') return end;
    expected = next ?? (closers.length ? '","' : 'the end');
    previous = char;
    index = end;
  }
}
