import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';

export const MIB = 1024 * 1024;
const FILLER = Buffer.alloc(MIB, 'a');

/**
 * Serves `/ENCODING/BYTES`: valid JSON of that size, or for `events` one message with such a line.
 * `Infinity` never ends. `sent()` gives the bytes of the last body so far, before compression.
 */
export function bigBodies() {
  let latest;

  function* content(size, [head, tail], progress) {
    yield head;
    for (let left = size - head.length - tail.length; left > 0; left -= MIB) {
      progress.bytes += Math.min(left, MIB);
      yield FILLER.subarray(0, Math.min(left, MIB));
    }
    yield tail;
  }

  function serve({ url }, response) {
    const [, encoding, size] = url.split('/');
    const isStream = encoding === 'events';
    response.writeHead(200, {
      'content-type': isStream ? 'text/event-stream' : 'application/json',
      ...(encoding === 'gzip' && { 'content-encoding': 'gzip' }),
    });
    const frame = isStream ? ['data:', '\n\n'] : ['{"filler":"', '"}'];
    const body = Readable.from(content(Number(size), frame, (latest = { bytes: 0 })));
    // The client hangs up on purpose.
    pipeline(body, ...(encoding === 'gzip' ? [createGzip()] : []), response).catch(() => undefined);
  }

  return { serve, sent: () => latest.bytes };
}
