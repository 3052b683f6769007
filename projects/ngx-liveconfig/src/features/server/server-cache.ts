import {
  ConfigError,
  ConfigScheduler,
  ConfigSource,
  SourceRequest,
  SourceSnapshot,
} from 'ngx-liveconfig/core';
import { ɵio } from 'ngx-liveconfig/internal';
import { asyncScheduler } from 'rxjs';

const FAILURE_PAUSE = 5000;
const MAX_PAUSE = 86_400_000;
// Longer delays overflow a timer, which then fires at once.
const MAX_DELAY = 0x7fffffff;
// A wildcard in `allowedHosts` lets visitors make up origins.
const MAX_ENTRIES = 32;

/** Options of {@link createServerCache}. */
export interface ServerCacheOptions {
  /** Milliseconds for which an answer is used without asking again. */
  readonly maxAge: number;
}

/** Answers that the renders of one server share. See {@link createServerCache}. */
export interface ServerCache {
  /** For the library's own use. */
  readonly ɵask: (question: {
    readonly key: string;
    readonly source: ConfigSource;
    readonly request: SourceRequest;
    readonly timeout: number;
    readonly scheduler?: ConfigScheduler;
  }) => Promise<{ readonly snapshot: SourceSnapshot; readonly at: number }>;
}

type Question = Parameters<ServerCache['ɵask']>[0];

interface Entry {
  answer?: Awaited<ReturnType<ServerCache['ɵask']>> & Pick<SourceSnapshot, 'sequence'>;
  error?: unknown;
  /** The backend is left alone for this time. */
  rest?: readonly [since: number, duration: number];
  refresh?: Promise<void>;
}

async function refresh(entry: Entry, question: Question, maxAge: number): Promise<void> {
  const { source, request, timeout } = question;
  const clock: ConfigScheduler = question.scheduler ?? asyncScheduler;
  // The signal and the timer are not the first render's, which may end while others still wait.
  const controller = new AbortController();
  const timer = clock.schedule(
    () =>
      controller.abort(new ConfigError('timeout', `The source gave no answer in ${timeout} ms.`)),
    Math.min(timeout, MAX_DELAY),
  );
  try {
    const held = entry.answer?.snapshot;
    const { signal } = controller;
    const snapshot = await ɵio.askSource(
      source,
      { ...request, marker: held?.marker, signal },
      held,
    );
    const answer = { snapshot, at: clock.now(), sequence: snapshot.sequence };
    entry.answer = ɵio.heldOff(entry.answer, answer) ?? answer;
    entry.rest = [clock.now(), maxAge];
  } catch (error) {
    const retryAfter = error instanceof ConfigError ? error.retryAfter : undefined;
    entry.error = error;
    entry.rest = [clock.now(), Math.min(retryAfter ?? FAILURE_PAUSE, MAX_PAUSE)];
  } finally {
    timer.unsubscribe();
  }
}

/**
 * Lets many renders share one request to a source. While the source fails, they get its last good
 * answer. Create it outside of any request, and pass it to {@link withTransferState}.
 */
export function createServerCache(options: ServerCacheOptions): ServerCache {
  const maxAge = options?.maxAge;
  if (!(typeof maxAge === 'number' && maxAge >= 0)) {
    throw new ConfigError(
      'invalid-option',
      `The option "maxAge" is ${maxAge}. Give a number of milliseconds, 0 or more.`,
    );
  }
  const entries = new Map<string, Entry>();
  return {
    async ɵask(question) {
      const { key, scheduler = Date } = question;
      const entry = entries.get(key) ?? {};
      // A map keeps the order of insertion, so its first entry is the one least recently used.
      entries.delete(key);
      entries.set(key, entry);
      if (entries.size > MAX_ENTRIES) entries.delete([...entries.keys()][0]);

      if (!entry.rest || !ɵio.timeLeft(...entry.rest, scheduler.now())) {
        await (entry.refresh ??= refresh(entry, question, maxAge).finally(
          () => (entry.refresh = undefined),
        ));
      }
      if (!entry.answer) throw entry.error;
      return entry.answer;
    },
  };
}
