// Chromium reads a body that is in memory without a turn of the event loop, and tests with a virtual
// clock rely on that. Firefox reads it on another thread, unless it is a stream made by a script.
globalThis.Response = new Proxy(Response, {
  construct(Native, [body, init], newTarget) {
    const response = Reflect.construct(Native, [body, init], newTarget);
    const isText = typeof body === 'string';
    if (!isText && !(body instanceof ArrayBuffer) && !(body instanceof Uint8Array)) return response;

    const bytes = isText ? new TextEncoder().encode(body) : new Uint8Array(body).slice();
    const stream = new ReadableStream({
      start(controller) {
        if (bytes.length > 0) controller.enqueue(bytes);
        controller.close();
      },
    });
    // The first response supplies the status and the headers that such a body implies.
    return Reflect.construct(Native, [stream, response], newTarget);
  },
});
