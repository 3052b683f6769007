import { Observable } from 'rxjs';

const FORMAT = 1;

/** Names one request of one tab. */
export interface Ticket {
  readonly id: string;
  /** The time at which it began, raised above that of every request that its tab had heard of. */
  readonly stamp: number;
}

/** A successful fetch. */
export interface AnswerMessage extends Ticket {
  readonly type: 'answer';
  readonly snapshot: unknown;
  readonly marker?: string;
  readonly sequence?: number;
  readonly at: number;
}

/** What the tabs of a group say to each other. */
export type TabMessage =
  | AnswerMessage
  | (Ticket & { readonly type: 'asking' })
  | { readonly type: 'ping' | 'pong' | 'woke' };

/** The line to the other tabs of a group. */
export interface TabChannel {
  readonly messages$: Observable<TabMessage>;
  readonly post: (message: TabMessage) => void;
}

/** During a deploy, tabs run different builds, so a message may be of any shape. */
export function isTabMessage(data: unknown): data is TabMessage {
  const {
    format,
    type,
    id,
    stamp,
    at,
    marker,
    sequence = 0,
  } = (data ?? {}) as Record<string, unknown>;
  if (format !== FORMAT) return false;
  if (type === 'ping' || type === 'pong' || type === 'woke') return true;
  // No later request could get a stamp above one that is too large to count on from.
  if (typeof id !== 'string' || typeof stamp !== 'number' || !(Math.abs(stamp) < 2 ** 52))
    return false;
  const isAnswer =
    type === 'answer' &&
    [at, sequence].every(Number.isFinite) &&
    typeof (marker ?? '') === 'string';
  return isAnswer || type === 'asking';
}

/** `source` is the hash of what the sender's source is known by, if it is known by anything. */
export function withFormat(message: TabMessage, source?: number): unknown {
  return { ...message, format: FORMAT, source };
}
