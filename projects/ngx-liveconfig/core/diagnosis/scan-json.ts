/** The first place at which a text stops being JSON. */
export interface JsonFault {
  readonly index: number;
  readonly problem: string;
}

/** A piece of a text. `extra` is a comment or a trailing comma, which plain JSON does not have. */
export type Visitor = (
  kind: 'open' | 'close' | 'name' | 'value' | 'extra',
  start: number,
  end: number,
) => void;

type Expected = 'a value' | 'a name in double quotes' | '":"' | '","' | 'the end';

function describeFound(text: string, index: number): string {
  const [char = ''] = text.slice(index, index + 2);
  if (!char) return 'the end of the text';
  if (/^(\$\{?\w|#\{|__\w)/.test(text.slice(index, index + 3)))
    return 'a placeholder that was not filled in';
  if (text.startsWith('<<<<<<<', index)) return 'the marks of a merge conflict';
  if (char === '#') return '"#" (start a comment with "//")';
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

/** Gives the index after the spaces and comments at `start`, or the fault of a comment. */
function skipBlanks(text: string, start: number, visit: Visitor): number | JsonFault {
  const lineEnd = /[\r\n]|$/g;
  for (let index = start; ;) {
    while (index < text.length && ' \t\r\n'.includes(text[index])) index++;
    const isBlock = text.startsWith('/*', index);
    if (!isBlock && !text.startsWith('//', index)) return index;
    lineEnd.lastIndex = index;
    const end = isBlock ? text.indexOf('*/', index + 2) + 2 : lineEnd.exec(text)!.index;
    if (isBlock && end === 1) return { index, problem: 'a comment that never ends' };
    visit('extra', index, (index = end));
  }
}

/**
 * Scans JSON that may have comments and trailing commas, and gives its first fault. It does without
 * recursion, so that no nesting can overflow the stack.
 */
export function scanJson(text: string, visit: Visitor): JsonFault | undefined {
  const literal = /true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
  const closers: string[] = [];
  let expected: Expected = 'a value';
  let previous = -1;
  let end: number | JsonFault = 0;

  for (;;) {
    const index = skipBlanks(text, end, visit);
    if (typeof index !== 'number') return index;
    const char = text.charAt(index);
    const closer = closers.at(-1);
    if (!char && expected === 'the end') return undefined;

    let kind: Parameters<Visitor>[0] | undefined;
    let next: Expected | undefined;
    end = index + 1;
    literal.lastIndex = index;
    if (char === closer && (expected === '","' || '{[,'.includes(text[previous]))) {
      if (text[previous] === ',') visit('extra', previous, previous + 1);
      closers.pop();
      kind = 'close';
    } else if (char === ',' && expected === '","') {
      next = closer === '}' ? 'a name in double quotes' : 'a value';
    } else if (char === ':' && expected === '":"') {
      next = 'a value';
    } else if (char === '"' && expected.startsWith('a ')) {
      end = skipString(text, index);
      kind = expected === 'a value' ? 'value' : 'name';
      if (kind === 'name') next = '":"';
    } else if ((char === '{' || char === '[') && expected === 'a value') {
      closers.push(char === '{' ? '}' : ']');
      kind = 'open';
      next = char === '{' ? 'a name in double quotes' : 'a value';
    } else if (expected === 'a value' && literal.test(text)) {
      end = literal.lastIndex;
      kind = 'value';
    } else {
      const wanted = expected === '","' ? `"," or "${closer}"` : expected;
      return { index, problem: `expected ${wanted} but found ${describeFound(text, index)}` };
    }

    if (typeof end !== 'number') return end;
    if (kind) visit(kind, index, end);
    expected = next ?? (closers.length ? '","' : 'the end');
    previous = index;
  }
}
