import { IncomingMessage, request, RequestListener, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** One request on its way to the server. A rule that neither passes nor answers it drops it. */
export interface Exchange {
  /** The method and the address, as in `PUT /bucket/config.json`. */
  readonly line: string;
  /** Lets the server act on it, and keeps the answer back. */
  deliver(): Promise<void>;
  /** Lets the server act on it and answer. */
  pass(): Promise<void>;
  /** Answers with an error of S3's in the server's place. */
  refuse(status: number, code: string): void;
}

export type Rule = (exchange: Exchange) => unknown;

function toExchange(
  server: string,
  incoming: IncomingMessage,
  body: Buffer,
  response: ServerResponse,
): Exchange {
  const { method, url, headers } = incoming;
  const forward = (): Promise<IncomingMessage> =>
    new Promise((resolve, reject) => {
      request(`${server}${url}`, { method, headers, agent: false }, resolve)
        .on('error', reject)
        .end(body);
    });
  return {
    line: `${method} ${url}`,
    deliver: async () => void (await buffer(await forward())),
    async pass() {
      const answer = await forward();
      const content = await buffer(answer);
      response.writeHead(answer.statusCode ?? 502, answer.headers).end(content);
    },
    refuse: (status, code) => response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`),
  };
}

/** Stands between a command and the server, so that a test decides the fate of each request. */
export function relayTo(server: string, rule: Rule): RequestListener {
  return async (incoming, response) => {
    try {
      await rule(toExchange(server, incoming, await buffer(incoming), response));
    } catch (error) {
      // Either end may have been killed.
      if (!(error as NodeJS.ErrnoException).code?.startsWith('E')) throw error;
    }
    if (!response.writableEnded) response.destroy();
  };
}

/** The write that takes a version's number. */
export const isClaim = ({ line }: Exchange): boolean => /^PUT .*\/\d+\/config\.json$/.test(line);
export const isLiveWrite = ({ line }: Exchange): boolean => /^PUT .*prod\/config\.json$/.test(line);
