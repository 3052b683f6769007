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
