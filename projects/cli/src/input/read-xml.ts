import { DOMParser, Element, Node, ParseError } from '@xmldom/xmldom';
import { reportInexact } from './read-json';
import { Located, SourceText } from './source-text';

/** A part of the XML as JSON text, so that the app's reader decides what its numbers become. */
export interface Converted extends Located {
  readonly json: string;
}

const ENTRY = 'Write <entry><key>name</key><value>text</value></entry>.';

const offsetOf = (source: SourceText, node: Partial<Node>): number =>
  source.offsetOf(node.lineNumber, node.columnNumber);

function refuse(source: SourceText, node: Node, message: string, cure: string): never {
  return source.fail(offsetOf(source, node), 'structure', message, cure);
}

/** The parser knows only XML's own five entities: it expands no others and fetches no DTD. */
function parse(source: SourceText): Element {
  let cause = '';
  try {
    return new DOMParser({
      // The default also rewrites U+0085 and U+2028 inside values.
      normalizeLineEndings: (text) => text.replace(/\r\n?/g, '\n'),
      onError(_level, message) {
        if (message.startsWith('Unicode replacement character')) return;
        throw new Error((cause ||= message));
      },
    }).parseFromString(source.text, 'text/xml').documentElement as Element;
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return source.fail(
      offsetOf(source, error.locator ?? {}),
      'syntax',
      `This is not valid XML: ${(cause || error.message).slice(0, 200)}.`,
      /entity/i.test(cause)
        ? 'Write the character itself, and "&" as &amp;. Entities of your own are not expanded.'
        : 'Close each tag, write "<" in a text as &lt;, and put nothing before <?xml.',
    );
  }
}

function elementsIn(source: SourceText, parent: Element): Element[] {
  return [...parent.childNodes].filter((node): node is Element => {
    const isText = node.nodeType === Node.TEXT_NODE || node.nodeType === Node.CDATA_SECTION_NODE;
    if (isText && node.nodeValue?.trim()) {
      refuse(
        source,
        node,
        `<${parent.tagName}> holds loose text.`,
        'Put it in a tag or a comment.',
      );
    }
    return node instanceof Element;
  });
}

function textIn(source: SourceText, element: Element): string {
  const tag = [...element.childNodes].find((node) => node instanceof Element);
  if (tag) refuse(source, tag, `<${element.tagName}> holds a tag.`, 'Write "<" in a text as &lt;.');
  return element.textContent ?? '';
}

function toObject(source: SourceText, offset: number, entries: [string, Converted][]): Converted {
  const parts = new Map<string, Converted>();
  for (const [name, part] of entries) source.addPart(parts, name, part);
  const fields = [...parts].map(([name, { json }]) => `${JSON.stringify(name)}:${json}`);
  return { json: `{${fields.join()}}`, offset, parts };
}

/** A property list may spell a number as JSON may not, such as `+5` or `007`. */
function toJsonNumber(text: string): string {
  const plain = text.trim().replace(/^\+?(-?)0*(?=\d)/, '$1');
  if (/^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(plain)) return plain;
  return isFinite(+text) ? String(+text) : JSON.stringify(plain);
}

function toEntry(source: SourceText, key: Element, value: Converted): [string, Converted] {
  return [textIn(source, key).trim(), { ...value, nameOffset: offsetOf(source, key) }];
}

function readDefaultsMap(source: SourceText, root: Element): Converted {
  const entries = elementsIn(source, root).map((entry) => {
    const parts = elementsIn(source, entry);
    const [key, value] = ['key', 'value'].map((tag) => parts.find((part) => part.tagName === tag));
    if (entry.tagName !== 'entry' || !key || !value || parts.length > 2) {
      refuse(source, entry, 'This is not an entry with one key and one value.', ENTRY);
    }
    const json = JSON.stringify(textIn(source, value));
    return toEntry(source, key, { json, offset: offsetOf(source, value) });
  });
  return toObject(source, offsetOf(source, root), entries);
}

function readDict(source: SourceText, dict: Element): Converted {
  const items = elementsIn(source, dict);
  const entries: [string, Converted][] = [];
  for (let index = 0; index < items.length; index += 2) {
    const [key, value] = items.slice(index, index + 2);
    if (key.tagName !== 'key' || !value || value.tagName === 'key') {
      refuse(source, key, 'Keys and values do not pair up here.', 'Give each <key> one value.');
    }
    entries.push(toEntry(source, key, readPlistValue(source, value)));
  }
  return toObject(source, offsetOf(source, dict), entries);
}

function readPlistValue(source: SourceText, element: Element): Converted {
  const { tagName } = element;
  const offset = offsetOf(source, element);
  if (tagName === 'dict') return readDict(source, element);
  if (tagName === 'array') {
    const items = elementsIn(source, element).map((item) => readPlistValue(source, item));
    const parts = new Map(Object.entries(items));
    return { json: `[${items.map(({ json }) => json).join()}]`, offset, parts };
  }
  const text = textIn(source, element);
  switch (tagName) {
    case 'string':
      return { json: JSON.stringify(text), offset };
    case 'true':
    case 'false':
      return { json: tagName, offset };
    // ISO 8601 and base64, which is what dateKey and bytesKey read.
    case 'date':
    case 'data':
      return { json: JSON.stringify(text.replace(/\s/g, '')), offset };
    case 'integer':
    case 'real':
      if (!text.trim() || isNaN(+text) || (tagName === 'integer' && /[.]/.test(text))) {
        refuse(source, element, `"${text}" is no valid <${tagName}>.`, 'Mend it, or use <string>.');
      }
      reportInexact(source, offset, text.trim());
      return { json: toJsonNumber(text), offset };
    default:
      return refuse(
        source,
        element,
        `<${tagName}> is not a value of a property list.`,
        'Use string, integer, real, true, false, date, data, array or dict.',
      );
  }
}

/** Other markup, such as a login page, gets the app's diagnosis. */
export function isXml(text: string): boolean {
  return (
    /^\s*<(?!<)/.test(text) &&
    /<(\?xml|defaults|plist)/.test(text) &&
    !/^\s*(<\?xml[^>]*>\s*)?<(!doctype\s+)?html/i.test(text)
  );
}

/** Reads Android's `defaultsMap` or an Apple property list. */
export function readXml(source: SourceText): Converted {
  const root = parse(source);
  if (/^defaults(Map)?$/.test(root.tagName)) return readDefaultsMap(source, root);
  const [dict, ...others] = root.tagName === 'plist' ? elementsIn(source, root) : [];
  if (dict?.tagName === 'dict' && !others.length) return readDict(source, dict);
  return refuse(
    source,
    root,
    `This <${root.tagName}> is not a defaults file.`,
    'Give an Android <defaultsMap>, or a <plist> that holds one <dict>.',
  );
}
