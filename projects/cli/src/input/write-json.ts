import { ConfigValues } from 'ngx-liveconfig/core';
import { JsonContent } from './read-json';

/** Plain JSON on one line, with each number as the file has it: to a key for text, 1.10 is not 1.1. */
export function writeJson({ body, written }: JsonContent): string {
  if (typeof body === 'number' && typeof written === 'string') return written;
  if (body === written || !body || typeof body !== 'object') return JSON.stringify(body);
  const parts = Object.entries(body).map(([name, part]) => {
    const json = writeJson({ body: part, written: (written as ConfigValues)[name] });
    return Array.isArray(body) ? json : `${JSON.stringify(name)}:${json}`;
  });
  return Array.isArray(body) ? `[${parts.join()}]` : `{${parts.join()}}`;
}
