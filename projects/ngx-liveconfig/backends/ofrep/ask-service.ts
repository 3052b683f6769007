import { ConfigError, ConfigValues, FetchFunction } from 'ngx-liveconfig/core';
import { ɵio, ɵjson } from 'ngx-liveconfig/internal';

type Answer = Awaited<ReturnType<typeof ɵio.requestJson>>;

/** Posts an evaluation context, which is plain JSON. */
export type AskService = (
  send: FetchFunction,
  url: string,
  init: RequestInit,
  context: ConfigValues,
) => Promise<Answer>;

/** A 400, with the `errorCode` of its body if that could be read. */
class Refusal extends ConfigError {
  constructor(readonly errorCode?: string) {
    const cause = errorCode ? ` (${errorCode})` : '';
    const message = `The OFREP service answered 400${cause}. Compare the context with what it takes.`;
    super('http-status', message, { status: 400 });
  }
}

/** Reads only the start of the body. `errorDetails` is left out, as it may quote the request. */
async function readRefusal({ body }: Response): Promise<Refusal> {
  const reader = body?.getReader();
  const start = await reader?.read().catch(() => undefined);
  reader?.cancel().catch(() => undefined);
  const text = new TextDecoder().decode(start?.value);
  return new Refusal(/"errorCode"\s*:\s*"(\w{1,80})"/.exec(text)?.[1]);
}

const post: AskService = (send, url, init, context) =>
  ɵio.requestJson(
    async (...request) => {
      const response = await send(...request);
      const { status, headers } = response;
      if (status === 400 && !headers.has('retry-after')) throw await readRefusal(response);
      return response;
    },
    url,
    { ...init, method: 'POST', body: JSON.stringify({ context }) },
  );

function asText(context: ConfigValues): ConfigValues {
  return Object.fromEntries(
    Object.entries(context)
      .filter(([, value]) => value !== null)
      .map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]),
  );
}

/**
 * Flipt takes only text in a context, while other services compare by type. So a context goes as
 * it is, until the service has refused one and then taken it as text.
 */
export function createAskService(): AskService {
  let needsText = false;
  return async (send, url, init, context) => {
    const text = asText(context);
    if (needsText || ɵjson.isEqual(text, context)) return post(send, url, init, text);
    try {
      return await post(send, url, init, context);
    } catch (error) {
      // A proxy or an interceptor may have dropped the body of the refusal.
      const code = error instanceof Refusal && (error.errorCode ?? 'INVALID_CONTEXT');
      if (code !== 'INVALID_CONTEXT') throw error;
      const answer = await post(send, url, init, text);
      needsText = true;
      return answer;
    }
  };
}
