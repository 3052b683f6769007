/** A request as a backend sees it. */
export interface SeenRequest {
  readonly url: string;
  readonly init: RequestInit;
  readonly headers: Record<string, string | undefined>;
  readonly body: ReturnType<typeof JSON.parse>;
}

/** A JSON answer whose body is read without a turn of the event loop. */
export function jsonResponse(body: unknown, init?: ResponseInit) {
  const stream = new ReadableStream({
    start(controller) {
      controller.enqueue(new TextEncoder().encode(JSON.stringify(body)));
      controller.close();
    },
  });
  return new Response(stream, init);
}

/** Stands in for `fetch`. An answer that is no `Response` is sent as JSON. */
export class FakeHttp {
  readonly requests: SeenRequest[] = [];

  constructor(public answer: (request: SeenRequest) => unknown) {}

  get last() {
    return this.requests[this.requests.length - 1];
  }

  readonly fetch = async (url: string, init: RequestInit) => {
    const headers: Record<string, string> = {};
    new Headers(init.headers).forEach((value, name) => (headers[name] = value));
    const request = { url, init, headers, body: init.body && JSON.parse(init.body as string) };
    this.requests.push(request);
    const answer = await this.answer(request);
    return answer instanceof Response ? answer : jsonResponse(answer);
  };
}
