const MAX_LINE = 160;
const MAX_BLOCK = 20_000;

function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** Any value as text. An app's own decoder may return anything, so this never throws. */
export function toText(value: unknown, indent?: number): string {
  if (value === undefined || value === null) return '';
  if (typeof value !== 'object') return String(value);
  if (value instanceof Date) return value.toJSON() ?? '';
  if (value instanceof Uint8Array) return count(value.length, 'byte');
  try {
    const isCollection = value instanceof Map || value instanceof Set;
    return JSON.stringify(isCollection ? [...value] : value, null, indent) ?? '';
  } catch {
    return Object.prototype.toString.call(value);
  }
}

function show(value: unknown, indent?: number): string {
  if (value === undefined || value === null) return '–';
  const text = toText(value, indent);
  return text.trim() ? text : JSON.stringify(text);
}

/** A value for a table's cell. */
export function toLine(value: unknown): string {
  return clip(show(value), MAX_LINE);
}

/** A value with room to itself. */
export function toBlock(value: unknown): string {
  return clip(show(value, 2), MAX_BLOCK);
}

/** What JSON text holds. Anything else stays as it is. */
export function parseIfJson(raw: unknown): unknown {
  try {
    return typeof raw === 'string' ? JSON.parse(raw) : raw;
  } catch {
    return raw;
  }
}

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount.toLocaleString('en')} ${amount === 1 ? one : many}`;
}

/** A moment as a `datetime-local` input takes it. */
export function toLocalTime(time: number | undefined): string {
  const date = new Date(time ?? NaN);
  return new Date(+date - date.getTimezoneOffset() * 60_000).toJSON()?.slice(0, 19) ?? '';
}
