/** The most characters that are kept of one line, and of one message's data. */
const MAX_LENGTH = 65_536;

/** One server-sent event. */
export interface SseMessage {
  /** The event's name, or `message` if it has none. */
  readonly event: string;
  /** Cut off after 65,536 characters. */
  readonly data: string;
}

/**
 * Makes a parser of one event stream. It takes bytes, split anywhere, and returns the messages that
 * they complete. Unlike `EventSource` it keeps an event that has a name and no data: that is a ping.
 * `onCurrent` gets the value of the field `current`, which is ours and which other readers ignore.
 */
export function createSseParser(
  onCurrent?: (version: string) => void,
): (chunk: Uint8Array) => SseMessage[] {
  const decoder = new TextDecoder();
  let line = '';
  let isAfterCr = false;
  let event = '';
  let data: string | undefined;

  function endLine(messages: SseMessage[]): void {
    const [, field, value] = /^([^:]*):? ?(.*)$/s.exec(line) ?? [];
    if (!line) {
      if (event || data !== undefined)
        messages.push({ event: event || 'message', data: data ?? '' });
      event = '';
      data = undefined;
    } else if (field === 'event') {
      event = value;
    } else if (field === 'current') {
      onCurrent?.(value);
    } else if (field === 'data') {
      data = data === undefined ? value : append(data, `\n${value}`);
    }
    line = '';
  }

  return (chunk) => {
    const messages: SseMessage[] = [];
    const text = decoder.decode(chunk, { stream: true });
    // A CR ends its line at once, so an LF that opens the next chunk is the rest of that ending.
    const parts = text.slice(isAfterCr && text[0] === '\n' ? 1 : 0).split(/\r\n?|\n/);
    if (text) isAfterCr = text.endsWith('\r');
    parts.forEach((part, index) => {
      if (index) endLine(messages);
      line = append(line, part);
    });
    return messages;
  };
}

function append(text: string, more: string): string {
  return text + more.slice(0, MAX_LENGTH - text.length);
}
