import { IncomingMessage } from 'node:http';
import { ConfigError, ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { JsonContent } from '../input/read-json';
import { HttpError } from './route';

/** The most bytes that a body may have, and what a longer one is told. */
export interface BodyLimit {
  readonly bytes: number;
  readonly message: string;
}

/** Reads a JSON object, and refuses one that a client would refuse. */
export async function readBody(
  request: IncomingMessage,
  limit: BodyLimit,
): Promise<JsonContent & { readonly values: ConfigValues }> {
  const chunks: Buffer[] = [];
  let size = 0;
  // The excess is read and dropped: a sender that is cut off would never see the reason.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if ((size += chunk.length) <= limit.bytes) chunks.push(chunk);
  }
  if (size > limit.bytes) throw new HttpError(413, limit.message);
  try {
    const { body, written = body } = await ɵjson.readJson(Buffer.concat(chunks));
    return { body, written, values: ɵjson.toSnapshot({ values: body as ConfigValues }).values };
  } catch (error) {
    throw error instanceof ConfigError ? new HttpError(400, error.message) : error;
  }
}
