import { field, isText } from './error-facts';

const MAX_DEPTH = 8;
const MAX_CHILDREN = 50;
const MAX_VISITS = 500;
const MAX_FINDS = 10;

const PREFIX = /^\s*\[(\w[\w.:/-]{0,199})\]/;
const ERROR_CODE_FIELD = /^error_?code$/i;
// Elsewhere a field named `code` may be that of a country or a voucher.
const ABOUT_ERRORS =
  /^$|error|exception|fault|violation|^(details?|extensions|cause|reason|messages?|issues|problems|data|body|response|result)$/i;
// A validator sends back what the user typed, which must not choose the message.
const ECHOED = /^(input|value|rejected_?value|params|request)$/i;

/** A code from inside a body, with what stands beside it. */
export interface NestedCode {
  readonly code: unknown;
  readonly holder: unknown;
  readonly text?: string;
}

interface Place {
  readonly value: unknown;
  /** The items of a list have the name of the list. */
  readonly name: string;
  readonly depth: number;
  readonly parent?: Place;
}

function childrenOf(parent: Place): Place[] {
  const { value, depth } = parent;
  const entries: [string, unknown][] = Array.isArray(value)
    ? value.slice(0, MAX_CHILDREN).map((item) => [parent.name, item])
    : Object.keys(value as object)
        .slice(0, MAX_CHILDREN)
        .map((name) => [name, field(value, name)]);
  return entries
    .filter(([name]) => !ECHOED.test(name))
    .map(([name, value]) => ({ name, value, parent, depth: depth + 1 }));
}

function codeAt({ name, value, parent }: Place): NestedCode | undefined {
  const holder = parent?.value;
  const prefix = isText(value) && PREFIX.exec(value);
  if (prefix) return { code: prefix[1], holder, text: value.slice(prefix[0].length) };
  const isCode = /^code$/i.test(name) && ABOUT_ERRORS.test(parent?.name ?? '');
  if (!isCode && !ERROR_CODE_FIELD.test(name)) return undefined;
  if (!isText(value) && typeof value !== 'number') return undefined;
  const text = ['message', 'detail', 'title'].map((part) => field(holder, part)).find(isText);
  return { code: value, holder, text };
}

/** Searches a body level by level, so outer codes come first. `parse` reads JSON that is text. */
export function findNestedCodes(body: unknown, parse: (text: string) => unknown): NestedCode[] {
  const found: NestedCode[] = [];
  const seen = new Set<unknown>();
  const queue: Place[] = [{ value: body, name: '', depth: 0 }];
  for (let index = 0; index < queue.length && found.length < MAX_FINDS; index++) {
    const place = queue[index];
    const isJson = isText(place.value) && /^\s*(\{|\[\s*[{"])/.test(place.value);
    const value = isJson ? parse(place.value) : place.value;
    if (typeof value !== 'object') {
      const nested = codeAt(place);
      if (nested) found.push(nested);
    } else if (value && !seen.has(value) && place.depth < MAX_DEPTH) {
      seen.add(value);
      queue.push(...childrenOf({ ...place, value }).slice(0, MAX_VISITS - queue.length));
    }
  }
  return found;
}
