import { CommandError, MISUSE } from '../command';
import { toSafeLine } from '../output';
import { send, Unreachable } from '../targets/request';
import { Version } from '../targets/target';
import { describeDropped, describeEffects } from './describe-review';
import { Review } from './review';

const TIMEOUT = 5000;
const MAX_CHANGES = 10;
const MAX_LINE_LENGTH = 500;

/** Checks the address before anything is written. It is a secret, so no message repeats it. */
export function toWebhook(given: string | undefined): URL | undefined {
  if (!given) return undefined;
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url;
  throw new CommandError(
    MISUSE,
    'The webhook must be an http or https address with no user in it.',
  );
}

/** Chat services turn `<…>` into links, and `@channel` into an alarm for everyone. */
function toChatText(line: string): string {
  return toSafeLine(line.slice(0, MAX_LINE_LENGTH))
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replace(/@(?=channel|here|everyone|all)/gi, '@\u200b');
}

/** Tells a chat about a version. Resolves to a warning if that fails, since the write stands. */
export async function announce(
  webhook: URL,
  targetName: string,
  { version, author, description }: Version,
  review: Review,
): Promise<string | undefined> {
  const lines = [
    `${author} published version ${version} to ${targetName}${description && `: ${description}`}`,
    ...describeDropped(review),
    ...describeEffects(review, MAX_CHANGES),
  ];
  const text = lines.map(toChatText).join('\n');
  const body = JSON.stringify({ text, mrkdwn: false, unfurl_links: false, unfurl_media: false });
  const headers = { 'content-type': 'application/json' };
  const failure = 'The version is live, but the webhook was not told';
  try {
    const { status } = await send(new Request(webhook, { method: 'POST', headers, body }), TIMEOUT);
    return status < 300 ? undefined : `${failure}: ${webhook.host} answered ${status}.`;
  } catch (error) {
    if (!(error instanceof Unreachable)) throw error;
    return `${failure}: ${error.message}`;
  }
}
