// These functions take a text that has been read as JSON already, with or without comments. As they
// check nothing, they are several times as fast as the scanner that explains faults.
import { Located } from './source-text';

const [QUOTE, SLASH, BACKSLASH, COLON, COMMA, MINUS, ZERO, NINE, SPACE] = codesOf('"/\\:,-09 ');
const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST] = codesOf('{}[]');
const LITERAL = /[\w.+-]*/y;
const COMMENT = /\/\/[^\r\n]*|\/\*[^]*?\*\//y;

function codesOf(chars: string): number[] {
  return [...chars].map((char) => char.charCodeAt(0));
}

const opens = (code: number): boolean => code === OPEN_OBJECT || code === OPEN_LIST;
const closes = (code: number): boolean => code === CLOSE_OBJECT || code === CLOSE_LIST;

function endOfMatch(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  pattern.test(text);
  return pattern.lastIndex;
}

function endOfString(text: string, start: number): number {
  for (let quote = start; ;) {
    quote = text.indexOf('"', quote + 1);
    let backslashes = 0;
    while (text.charCodeAt(quote - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return quote + 1;
  }
}

/** Steps over a string, a comment or one character. */
function step(text: string, at: number, code: number): number {
  if (code === QUOTE) return endOfString(text, at);
  return code === SLASH ? endOfMatch(COMMENT, text, at) : at + 1;
}

function endOfValue(text: string, start: number): number {
  const first = text.charCodeAt(start);
  if (first !== QUOTE && !opens(first)) return endOfMatch(LITERAL, text, start);
  let [at, depth] = [start, 0];
  do {
    const code = text.charCodeAt(at);
    if (opens(code)) depth++;
    else if (closes(code)) depth--;
    at = step(text, at, code);
  } while (depth);
  return at;
}

/** Where the next name, value or closing bracket starts. */
function nextItem(text: string, start: number): number {
  for (let at = start; ;) {
    const code = text.charCodeAt(at);
    if (!(code <= SPACE || code === COMMA || code === COLON || code === SLASH)) return at;
    at = step(text, at, code);
  }
}

/** A value whose parts are found when first asked for: most never have a finding. */
class JsonPlace implements Located {
  readonly #text: string;
  #parts?: ReadonlyMap<string, Located>;

  constructor(
    text: string,
    readonly offset: number,
    readonly nameOffset?: number,
  ) {
    this.#text = text;
  }

  get parts(): ReadonlyMap<string, Located> | undefined {
    if (opens(this.#text.charCodeAt(this.offset))) this.#parts ??= this.#findParts();
    return this.#parts;
  }

  #findParts(): Map<string, Located> {
    const text = this.#text;
    const parts = new Map<string, Located>();
    for (let at = nextItem(text, this.offset + 1); !closes(text.charCodeAt(at));) {
      if (text.charCodeAt(this.offset) === OPEN_LIST) {
        parts.set(String(parts.size), new JsonPlace(text, at));
      } else {
        const [start, end] = [at, endOfString(text, at)];
        at = nextItem(text, end);
        parts.set(JSON.parse(text.slice(start, end)), new JsonPlace(text, at, start));
      }
      at = nextItem(text, endOfValue(text, at));
    }
    return parts;
  }
}

/** Where each part of a readable text is. Of a name that appears twice, the last counts. */
export function locateJson(text: string): Located {
  return new JsonPlace(text, nextItem(text, 0));
}

/** What a text has that its parsed value does not show. */
export interface Survey {
  /** How many names it has, with those that appear twice. */
  readonly names: number;
  readonly depth: number;
  /** Whether JavaScript prints some number otherwise, or may round it. */
  readonly hasOddNumber: boolean;
}

export function surveyJson(text: string): Survey {
  let [names, level, depth, hasOddNumber] = [0, 0, 0, false];
  for (let at = 0; at < text.length;) {
    const code = text.charCodeAt(at);
    if (code === MINUS || (code >= ZERO && code <= NINE)) {
      const number = text.slice(at, endOfMatch(LITERAL, text, at));
      hasOddNumber ||= String(+number) !== number || Math.abs(+number) > Number.MAX_SAFE_INTEGER;
      at += number.length;
      continue;
    }
    if (code === COLON) names++;
    else if (opens(code)) depth = Math.max(depth, ++level);
    else if (closes(code)) level--;
    at = step(text, at, code);
  }
  return { names, depth, hasOddNumber };
}
