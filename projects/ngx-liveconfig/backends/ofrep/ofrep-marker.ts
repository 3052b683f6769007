import { ɵjson } from 'ngx-liveconfig/internal';

/** What a request says of who is asking. Options can change it while the client's context stays. */
export interface Question {
  readonly context: unknown;
  readonly headers: unknown;
}

/** An ETag may stand for the flags' rules alone, so it is stored with the question that got it. */
export function toMarker({ context, headers }: Question, etag = ''): string {
  return `${ɵjson.hashJson(context)} ${ɵjson.hashJson(headers)} ${etag}`;
}

/** Whether the values behind a marker are for this context, perhaps under an older token. */
export function isForContext(marker: unknown, { context }: Question): boolean {
  return typeof marker === 'string' && marker.startsWith(`${ɵjson.hashJson(context)} `);
}

/** The ETag, if it is for this question. One that no header can carry would fail every request. */
export function etagFor(marker: unknown, question: Question): string | undefined {
  return RegExp(`^${toMarker(question)}([ -\xff]+)$`).exec(String(marker))?.[1];
}
