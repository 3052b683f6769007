import { DOMParser, Element, Node, ParseError } from '@xmldom/xmldom';
import { reportInexact } from './read-jsonc';
import { Located, SourceText } from './source-text';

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

function toEntry(source: SourceText, key: Element, value: Located): [string, Located] {
  return [textIn(source, key).trim(), { ...value, nameOffset: offsetOf(source, key) }];
}

function readDefaultsMap(source: SourceText, root: Element): Located {
  const entries = elementsIn(source, root).map((entry) => {
    const parts = elementsIn(source, entry);
    const [key, value] = ['key', 'value'].map((tag) => parts.find((part) => part.tagName === tag));
    if (entry.tagName !== 'entry' || !key || !value || parts.length > 2) {
      refuse(source, entry, 'This is not an entry with one key and one value.', ENTRY);
    }
    return toEntry(source, key, { value: textIn(source, value), offset: offsetOf(source, value) });
  });
  return source.toObject(offsetOf(source, root), entries);
}

function readDict(source: SourceText, dict: Element): Located {
  const items = elementsIn(source, dict);
  const entries: [string, Located][] = [];
  for (let index = 0; index < items.length; index += 2) {
    const [key, value] = items.slice(index, index + 2);
    if (key.tagName !== 'key' || !value || value.tagName === 'key') {
      refuse(source, key, 'Keys and values do not pair up here.', 'Give each <key> one value.');
    }
    entries.push(toEntry(source, key, readPlistValue(source, value)));
  }
  return source.toObject(offsetOf(source, dict), entries);
}

function readPlistValue(source: SourceText, element: Element): Located {
  const { tagName } = element;
  const offset = offsetOf(source, element);
  if (tagName === 'dict') return readDict(source, element);
  if (tagName === 'array') {
    const items = elementsIn(source, element).map((item) => readPlistValue(source, item));
    return source.toList(offset, items);
  }
  const text = textIn(source, element);
  switch (tagName) {
    case 'string':
      return { value: text, offset };
    case 'true':
    case 'false':
      return { value: tagName === 'true', offset };
    // ISO 8601 and base64, which is what dateKey and bytesKey read.
    case 'date':
    case 'data':
      return { value: text.replace(/\s/g, ''), offset };
    case 'integer':
    case 'real':
      if (!text.trim() || isNaN(+text) || (tagName === 'integer' && /[.]/.test(text))) {
        refuse(source, element, `"${text}" is no valid <${tagName}>.`, 'Mend it, or use <string>.');
      }
      reportInexact(source, offset, text.trim());
      return { value: +text, offset };
    default:
      return refuse(
        source,
        element,
        `<${tagName}> is not a value of a property list.`,
        'Use string, integer, real, true, false, date, data, array or dict.',
      );
  }
}

/** Reads Android's `defaultsMap` or an Apple property list. */
export function readXml(source: SourceText): Located {
  if (/^\s*<(!doctype\s+)?html/i.test(source.text)) {
    const cure = 'Download the config again; this may be a login or error page.';
    source.fail(0, 'structure', 'This is an HTML page.', cure);
  }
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
