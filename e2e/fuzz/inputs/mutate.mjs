// Turns valid input into nearly valid input, which gets much further into a parser than noise.
import fc from 'fast-check';
import { isLong } from '../harness/settings.mjs';

// The last is enough to overflow a stack, and to keep a quadratic step busy for minutes.
const COUNTS = [2, 3, 5, 62, 63, 64, 65, 300, 300, 3000, ...(isLong ? [100_000] : [])];
const MAX_LENGTH = 2_000_000;
const NAMES = ['__proto__', 'constructor', 'toString', 'valueOf', 'toJSON', 'then', 'length', ''];
const ODD_JSON = [
  ...['null', 'true', 'false', '0', '-1', '0.5', '1e999', '-1e999', '1e308', '9007199254740993'],
  ...['""', '" "', '"x"', '"a\\nb"', '"\\ud800"', '"é😀"', '"NaN"', '"javascript:alert(1)"'],
  ...['[]', '{}', '[null]', '[[]]', '[{}]', '{"a":null}', '"{"', '"[]"', '"2030-02-30"'],
  ...['{"toString":1}', '[{"toString":1}]', '{"__proto__":{"polluted":1}}', '{"length":1e9}'],
];
const TOKENS = [...'\'"\\()[]{}.,:!<>=-+0 \n\r\0\ufeff\ud800’é', '&&', '||', '😀', '1e9', 'null'];

export const oneOf = (items) => fc.noBias(fc.constantFrom(...items));
const place = fc.noBias(fc.nat(1_000_000));

function editText(text, { kind, at, span, token, count }) {
  const start = at % (text.length + 1);
  const [head, part, tail] = [[0, start], [start, start + span], [start + span]].map((range) =>
    text.slice(...range),
  );
  const many = (piece) => piece.repeat(Math.min(count, MAX_LENGTH / 4 / (piece.length || 1)));
  if (kind === 'cut') return head;
  if (kind === 'drop') return head + tail;
  if (kind === 'insert') return head + token + part + tail;
  return head + (kind === 'repeat' ? many(part) : many(token) + part) + tail;
}

const textEdit = fc.record({
  kind: oneOf(['drop', 'insert', 'insert', 'repeat', 'flood', 'cut']),
  at: place,
  span: fc.integer({ min: 1, max: 12 }),
  token: oneOf(TOKENS),
  count: oneOf(COUNTS),
});

export function mutatedText(texts) {
  return fc
    .tuple(texts, fc.array(textEdit, { minLength: 1, maxLength: 3 }))
    .map(([text, edits]) => edits.reduce(editText, text));
}

/** A part of a document, kept as text so that it can be deeper than `JSON.stringify` goes. */
class Raw {
  constructor(text) {
    this.text = text;
  }
}

const isTree = (node) => !!node && typeof node === 'object' && !(node instanceof Raw);

function print(node) {
  if (!isTree(node)) return node instanceof Raw ? node.text : JSON.stringify(node);
  const entries = Object.entries(node).filter(([, value]) => value !== undefined);
  return Array.isArray(node)
    ? `[${entries.map(([, value]) => print(value))}]`
    : `{${entries.map(([name, value]) => `${JSON.stringify(name)}:${print(value)}`)}}`;
}

function slotsOf(node) {
  if (!isTree(node)) return [];
  return Object.keys(node).flatMap((name) => [[node, name], ...slotsOf(node[name])]);
}

/** Many copies of a member, each with names and ids of its own. */
function multiply(parent, name, count) {
  const member = print(parent[name]) ?? 'null';
  const copies = Array.from(
    { length: Math.min(count, MAX_LENGTH / (member.length + 20)) },
    (_, n) => {
      const copy = member.replace(/("(?:name|key|variantId|experimentId|url)":"[^"]*)/, `$1${n}`);
      return Array.isArray(parent) ? copy : `${copy},"copy${n}":`;
    },
  );
  return new Raw(Array.isArray(parent) ? copies.join() || member : copies.join('') + member);
}

function editJson(holder, { kind, at, odd, rename, count, edit }) {
  const slots = slotsOf(holder);
  const [parent, name] = slots[at % slots.length];
  const value = parent[name];
  const text = print(value) ?? 'null';
  const nest = (open, close) => open.repeat(count) + text + close.repeat(count);
  if (kind === 'rename' && !Array.isArray(parent))
    Object.defineProperty(parent, rename, { value, enumerable: true, writable: true });
  parent[name] = {
    replace: () => new Raw(odd),
    drop: () => undefined,
    rename: () => undefined,
    quote: () => text,
    nest: () => new Raw(nest('[', ']')),
    nestInText: () => nest('{"a":', '}'),
    multiply: () =>
      parent === holder ? [multiply(parent, name, count)] : multiply(parent, name, count),
    edit: () => editText(typeof value === 'string' ? value : text, edit),
  }[kind]();
}

const jsonEdit = fc.record({
  kind: oneOf(
    'replace replace replace drop rename quote nest nestInText multiply edit edit'.split(' '),
  ),
  at: place,
  odd: fc.oneof({ weight: 4, arbitrary: oneOf(ODD_JSON) }, { weight: 1, arbitrary: fc.json() }),
  rename: oneOf(NAMES),
  count: oneOf(COUNTS),
  edit: textEdit,
});

/** JSON text of a valid document with a few of its parts changed. */
export function mutatedJson(documents) {
  return (
    fc
      .tuple(documents, fc.array(jsonEdit, { minLength: 1, maxLength: 3 }))
      .map(([document, edits]) => {
        const holder = [JSON.parse(JSON.stringify(document))];
        for (const edit of edits) editJson(holder, edit);
        return print(holder[0]) ?? '';
      })
      // Quoting doubles the backslashes each time, until carrying the input takes longer than reading it.
      .filter((text) => JSON.stringify(text).length <= 2 * MAX_LENGTH)
  );
}

/** Mostly changed documents, and also broken JSON, any JSON and any text. */
export function jsonLike(documents) {
  return fc.oneof(
    { weight: 12, arbitrary: mutatedJson(documents) },
    { weight: 2, arbitrary: mutatedText(documents.map((value) => JSON.stringify(value))) },
    { weight: 1, arbitrary: fc.json() },
    { weight: 1, arbitrary: fc.string({ unit: 'binary' }) },
  );
}

/** The document once for each of its parts and each wrong type, which chance alone would miss. */
export function everyWrongType(document) {
  const holder = [JSON.parse(JSON.stringify(document))];
  return slotsOf(holder).flatMap(([parent, name]) => {
    const value = parent[name];
    const texts = [
      'null',
      '1e308',
      '1e999',
      '"a\\nb"',
      '{"toString":1}',
      JSON.stringify(print(value)),
    ].map((odd) => {
      parent[name] = new Raw(odd);
      return print(holder[0]);
    });
    parent[name] = value;
    return texts;
  });
}
