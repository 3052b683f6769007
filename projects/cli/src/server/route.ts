import { IncomingMessage, ServerResponse } from 'node:http';

/** Answers one request. It may keep the response open, and throws an {@link HttpError} to refuse. */
export type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** The handlers of one path, by method. */
export type Route = Readonly<Record<string, Handler>>;

/** Refuses a request with a status and a message in plain text. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** The path without its query, which may hold a token and so stays out of the log. */
export function pathOf({ url = '' }: IncomingMessage): string {
  return url.split('?')[0];
}

/** Refuses the request unless the server was started with `--allow-writes`. */
export function requireWrites({ allowWrites }: { allowWrites: boolean }): void {
  if (allowWrites) return;
  throw new HttpError(403, 'Writes are off. Start liveconfig serve with --allow-writes.');
}
