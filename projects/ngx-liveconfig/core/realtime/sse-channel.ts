import { Observable, Unsubscribable } from 'rxjs';
import { ConfigError } from '../model/config-error';
import {
  ConfigChannel,
  EngineChannelRequest,
  FetchFunction,
  SourceRequest,
} from '../model/config-source';
import { SourceHeaders } from '../sources/http-source';
import { readRetryAfter } from '../io/request-json';
import { createSseParser, SseMessage } from './sse-parser';

const CONNECT_TIMEOUT = 30_000;

/** Options of {@link sseChannel}. */
export interface SseChannelOptions {
  /** A function is called for each connection, so that a token can be renewed. */
  readonly headers?: SourceHeaders;
  readonly credentials?: RequestCredentials;
  /** Says which messages mean a change. Default: all of them. */
  readonly filter?: (message: SseMessage) => boolean;
  /** Milliseconds without a byte after which the stream counts as lost. Default: 300,000. */
  readonly idleTimeout?: number;
  /** Default: the global `fetch`. The client's is not used, as `HttpClient` cannot stream a body. */
  readonly fetch?: FetchFunction;
}

function assertStream({ ok, status, headers }: Response, address: string): void {
  if (!ok) {
    throw new ConfigError('http-status', `${address} answered ${status}.`, {
      status,
      retryAfter: readRetryAfter(headers),
    });
  }
  // A host that answers every path with index.html must not look like a stream that keeps dropping.
  if (!/^text\/event-stream/i.test(headers.get('content-type') ?? '')) {
    throw new ConfigError('network', `${address} did not answer with text/event-stream.`);
  }
}

/**
 * A stream of server-sent events, on which any message means that the config has changed. A comment
 * is no message, and the fields `id` and `retry` are ignored. The field `current` may hold the
 * config's ETag, or the source's marker or version. A server that knows none of them can start each
 * stream with a message, at the cost of a second fetch for each launch.
 */
export function sseChannel(
  url: string | ((context: SourceRequest['context']) => string),
  options: SseChannelOptions = {},
): ConfigChannel {
  const { headers, credentials, filter = () => true, idleTimeout = 300_000 } = options;
  if (!url)
    throw new ConfigError('invalid-option', 'Give sseChannel() a URL, such as "config/events".');
  if (!(idleTimeout > 0)) {
    throw new ConfigError('invalid-option', `idleTimeout is ${idleTimeout}. Give a time above 0.`);
  }
  return {
    connect: ({ context, after, ɵonCurrent }: EngineChannelRequest) =>
      new Observable((subscriber) => {
        const target = typeof url === 'function' ? url(context) : url;
        // A query or a user name may hold a token, and so may the text of the platform's own errors.
        const address = target.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//');
        const controller = new AbortController();
        let timer: Unsubscribable | undefined;

        // A connection that a proxy or a sleeping laptop has cut reports nothing by itself.
        function expectBytes(within: number): void {
          timer?.unsubscribe();
          timer = after(within, () =>
            subscriber.error(new ConfigError('network', `${address} was silent for ${within} ms.`)),
          );
        }

        async function listen(): Promise<void> {
          const given = typeof headers === 'function' ? await headers(context) : headers;
          if (subscriber.closed) return;
          const response = await (options.fetch ?? fetch)(target, {
            credentials,
            signal: controller.signal,
            cache: 'no-store',
            headers: { Accept: 'text/event-stream', ...given },
          });
          const reader = response.body?.getReader();
          subscriber.add(() => void reader?.cancel().catch(() => undefined));
          if (response.status === 204) {
            // This means "do not reconnect", and the client reconnects to a channel that completes.
            timer?.unsubscribe();
            return subscriber.next('closed');
          }
          assertStream(response, address);
          subscriber.next('open');
          const parse = createSseParser(ɵonCurrent);
          while (!subscriber.closed) {
            expectBytes(idleTimeout);
            const chunk = (await reader?.read())?.value;
            if (!chunk) return subscriber.complete();
            if (parse(chunk).filter((message) => filter(message)).length) subscriber.next('stale');
          }
        }

        expectBytes(CONNECT_TIMEOUT);
        listen().catch((error: unknown) =>
          subscriber.error(
            error instanceof ConfigError
              ? error
              : new ConfigError('network', `The stream from ${address} failed.`),
          ),
        );
        return () => {
          timer?.unsubscribe();
          controller.abort();
        };
      }),
  };
}
