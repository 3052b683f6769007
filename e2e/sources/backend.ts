import { IncomingHttpHeaders, RequestListener, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';

/** What a backend answers. A `body` that is not a string is sent as JSON. */
export interface Reply {
  readonly status?: number;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: unknown;
}

/** A request that has reached the backend. */
export interface Exchange {
  readonly method: string;
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: string;
  readonly response: ServerResponse;
  /** Whether the browser hung up before it was answered. */
  readonly isAborted: () => boolean;
  readonly reply: (reply: Reply) => void;
}

/** A backend on another origin than the page's. It answers preflights itself. */
export class Backend {
  readonly requests: Exchange[] = [];
  /** Returning nothing leaves the request waiting. */
  answer: (request: Exchange) => Reply | void = () => undefined;

  readonly listener: RequestListener = async (request, response) => {
    const { method = '', url = '', headers } = request;
    response.setHeader('Access-Control-Allow-Origin', '*');
    response.setHeader('Access-Control-Expose-Headers', 'ETag, Retry-After');
    if (method === 'OPTIONS') {
      const allowed = headers['access-control-request-headers'] ?? '';
      response.writeHead(204, { 'Access-Control-Allow-Headers': allowed }).end();
      return;
    }
    const exchange: Exchange = {
      method,
      url,
      headers,
      response,
      body: await text(request).catch(() => ''),
      isAborted: () => response.destroyed && !response.writableEnded,
      reply({ status = 200, headers, body }) {
        response.writeHead(status, { 'Content-Type': 'application/json', ...headers });
        response.end(typeof body === 'string' ? body : JSON.stringify(body));
      },
    };
    this.requests.push(exchange);
    const reply = this.answer(exchange);
    if (reply) exchange.reply(reply);
  };
}
