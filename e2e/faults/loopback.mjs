import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { listen } from '../support/servers.mjs';

/**
 * A real HTTP server on loopback. `open` makes a request to it and gives both ends of the exchange.
 * Each action of the server's end resolves when its effect has reached the client's end.
 */
export async function startLoopback() {
  let onRequest;
  const {
    server,
    port,
    close: closeServer,
  } = await listen((incoming, outgoing) => onRequest({ incoming, outgoing }));
  server.keepAliveTimeout = 0;
  const agent = new Agent({ keepAlive: true, noDelay: true });

  /** `client` hears of the `head`, each `chunk`, and the `end` or a `failure`. */
  async function open(path, { method, headers, body }, client) {
    let isOver = false;
    let hasHead = false;
    let unread = 0;
    let wake;
    const heard = (tell) => (value) => {
      if (!isOver) tell(value);
      wake?.();
    };
    const finish = (tell) =>
      heard(() => {
        isOver = true;
        tell();
      });
    const until = async (isDone) => {
      while (!isOver && !isDone()) await new Promise((resolve) => (wake = resolve));
    };

    const arrived = new Promise((resolve) => (onRequest = resolve));
    const sent = request({ host: '127.0.0.1', port, path, method, headers, agent });
    sent.on('error', finish(client.failure));
    sent.on(
      'response',
      heard((response) => {
        hasHead = true;
        client.head(response);
        response.on('error', finish(client.failure)).on('end', finish(client.end));
        response.on(
          'data',
          heard((chunk) => {
            unread -= chunk.length;
            client.chunk(chunk);
          }),
        );
      }),
    );
    sent.end(body);
    const { incoming, outgoing } = await arrived;
    const { socket } = incoming;
    const act = (action, isDone = () => false) => {
      if (isOver) return undefined;
      action();
      return until(isDone);
    };

    return {
      url: incoming.url,
      headers: incoming.headers,
      body: body && (await text(incoming)),
      isOver: () => isOver,
      head: (status, fields) => outgoing.writeHead(status, fields),
      write: (part) =>
        act(
          () => {
            unread += Buffer.byteLength(part);
            outgoing.write(part);
          },
          () => hasHead && unread === 0,
        ),
      end: (part) => act(() => outgoing.end(part)),
      /** Closes in good order, wherever the answer stands. */
      hangUp: () => act(() => socket.end()),
      reset: () => act(() => socket.resetAndDestroy()),
      abort() {
        if (isOver) return;
        isOver = true;
        sent.socket.resetAndDestroy();
        wake?.();
      },
    };
  }

  function close() {
    agent.destroy();
    closeServer();
  }

  return { open, close };
}
