import { Node, ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { Located, SourceText } from './source-text';

type Fault = readonly [problem: string, cure: string];

const NUMBER: Fault = ['a number is malformed', 'Write it like 1.5, or put it in quotes.'];
const BACKSLASH: Fault = ['a text has an unknown escape', 'Write a backslash twice.'];
const FAULTS: Partial<Record<ReturnType<typeof printParseErrorCode>, Fault>> = {
  InvalidNumberFormat: NUMBER,
  UnexpectedEndOfNumber: NUMBER,
  InvalidUnicode: BACKSLASH,
  InvalidEscapeCharacter: BACKSLASH,
  PropertyNameExpected: ['a name is missing', 'Write a name in double quotes here.'],
  ValueExpected: ['a value is missing', 'Write a value, or remove the extra comma.'],
  ColonExpected: ['a colon is missing', 'Put ":" after the name.'],
  CommaExpected: ['a comma is missing', 'Put "," after the value before this.'],
  CloseBraceExpected: ['an object is not closed', 'Add "}", or see whether the file is cut off.'],
  CloseBracketExpected: ['a list is not closed', 'Add "]", or see whether the file is cut off.'],
  EndOfFileExpected: ['there is more after the end', 'Keep one object in the file.'],
  UnexpectedEndOfComment: ['a comment is not closed', 'End it with "*/".'],
  UnexpectedEndOfString: ['a text is not closed on its line', 'Close it; write a break as \\n.'],
  InvalidCharacter: ['a text holds a control character', 'Write a tab as \\t.'],
};

function describeSymbol(found: string): Fault {
  if (/^(<{7}|={7}|>{7})/.test(found)) return ['this is a merge conflict', 'Resolve it.'];
  if (found.startsWith('```')) return ['this is a Markdown fence', 'Remove both fence lines.'];
  if (/^(NaN|Infinity)$/.test(found)) return [`it has no ${found}`, 'Write a number, or null.'];
  if (found.startsWith('#')) return ['"#" starts no comment', 'Start a comment with "//".'];
  if (/^['\u2018-\u201e]/.test(found)) {
    return [`${found[0]} is the wrong quote`, 'Use straight double quotes.'];
  }
  if (/^[\s\p{C}]/u.test(found)) {
    const hex = found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    return [`the invisible character U+${hex} is here`, 'Remove it, or type a plain space.'];
  }
  return [
    `${found.slice(0, 40)} is unexpected`,
    'Put names and texts in double quotes, and write true, false and null in lower case.',
  ];
}

function locate(source: SourceText, { type, offset, length, value, children = [] }: Node): Located {
  if (type === 'array') {
    const items = children.map((item) => locate(source, item));
    return source.toList(offset, items);
  }
  if (type === 'object') {
    const entries = children.map(({ children: [name, part] = [] }): [string, Located] => [
      name.value,
      { ...locate(source, part), nameOffset: name.offset },
    ]);
    return source.toObject(offset, entries);
  }
  if (type === 'number') reportInexact(source, offset, source.text.slice(offset, offset + length));
  return { value, offset };
}

/** Reports a number, such as a long id, that changes when JavaScript reads it. */
export function reportInexact(source: SourceText, offset: number, text: string): void {
  if (isFinite(+text) && (!/^[+-]?\d+$/.test(text) || BigInt(text) === BigInt(+text))) return;
  source.report(offset, {
    severity: 'error',
    code: 'inexact-number',
    message: `The number ${text.slice(0, 40)} reads as ${+text}.`,
    cure: 'Write it as text, to keep every digit.',
  });
}

/** Reads JSON that may have comments and trailing commas. */
export function readJsonc(source: SourceText): Located {
  const errors: ParseError[] = [];
  const tree = parseTree(source.text, errors, { allowTrailingComma: true });
  if (tree && !errors.length) return locate(source, tree);
  const [{ error, offset, length }] = errors;
  if (!tree && offset === source.text.length) {
    source.fail(0, 'syntax', 'The file is empty.', 'Write {} for a config with no values.');
  }
  const [problem, cure] =
    FAULTS[printParseErrorCode(error)] ??
    describeSymbol(source.text.slice(offset, offset + length));
  return source.fail(offset, 'syntax', `This is not valid JSON: ${problem}.`, cure);
}

/** The offset of the first comment or trailing comma in a text that {@link readJsonc} has read. */
export function findLooseSyntax(text: string): number | undefined {
  const errors: ParseError[] = [];
  parseTree(text, errors, { disallowComments: true });
  return errors.at(0)?.offset;
}
