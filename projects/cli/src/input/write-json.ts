import { ConfigValues } from 'ngx-liveconfig/core';
import { JsonContent } from './read-json';

/**
 * Plain JSON, with each number as the file has it: to a key for text, 1.10 is not 1.1. Without an
 * `indent` it is one line.
 */
export function writeJson({ body, written }: JsonContent, indent = ''): string {
  if (typeof body === 'number' && typeof written === 'string') return written;
  const isPlain = body === written || !body || typeof body !== 'object';
  if (isPlain || !Object.keys(body).length) return JSON.stringify(body, null, indent);
  const parts = Object.entries(body).map(([name, part]) => {
    const json = writeJson({ body: part, written: (written as ConfigValues)[name] }, indent);
    return Array.isArray(body) ? json : `${JSON.stringify(name)}:${indent && ' '}${json}`;
  });
  const lines = indent && `\n${parts.join(',\n')}`.replaceAll('\n', `\n${indent}`);
  const inside = indent ? `${lines}\n` : parts.join();
  return Array.isArray(body) ? `[${inside}]` : `{${inside}}`;
}
