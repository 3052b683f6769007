import { ChannelRequest, ConfigError } from 'ngx-liveconfig/core';
import { ɵio } from 'ngx-liveconfig/internal';
import { Observable } from 'rxjs';
import { fromSdkError, realtimeOffError, statusError } from './sdk-error';
import { OpenStream } from './sdk-internals';
import { createFrameReader } from './stream-frames';

/** Firebase may hold its answer until it has news, so a request that lasts this long counts as open. */
export const OPEN_AFTER = 1000;
const INSTALLATIONS_TIMEOUT = 30_000;
// A stream that ends sooner is left to the client, which backs off.
const HEALTHY_AFTER = 5000;

/**
 * Emits `open`, and then each version that Firebase announces, or `unknown` for a broken message. A
 * stream that ends in good order is replaced in silence, since the next one tells what was missed.
 */
export function readStream(
  open: OpenStream,
  after: ChannelRequest['after'],
): Observable<'open' | 'unknown' | number> {
  return new Observable((subscriber) => {
    const controller = new AbortController();
    let isOpen = false;
    let isHealthy = false;
    let asked = { pause: 0, at: 0 };

    function markOpen(): void {
      if (!isOpen) subscriber.next('open');
      isOpen = true;
    }

    /** What is left of the pause that the stream has asked for, wherever the clock has moved. */
    function pauseLeft(): number {
      return Math.max(asked.pause - Math.max(Date.now() - asked.at, 0), 0);
    }

    async function request(): Promise<Response> {
      let timer = after(INSTALLATIONS_TIMEOUT, () =>
        subscriber.error(
          new ConfigError('timeout', 'Firebase Installations gave no answer in time.'),
        ),
      );
      const stopTimer = (): void => timer.unsubscribe();
      subscriber.add(stopTimer);
      try {
        return await open(controller.signal, () => {
          stopTimer();
          timer = after(OPEN_AFTER, markOpen);
        });
      } finally {
        stopTimer();
        subscriber.remove(stopTimer);
      }
    }

    async function readOne(): Promise<void> {
      const { ok, status, headers, body } = await request();
      if (!ok) throw statusError('Remote Config Realtime', status, ɵio.readRetryAfter(headers));
      markOpen();
      const reader = body?.getReader();
      const readFrames = createFrameReader();
      for (let chunk; (chunk = (await reader?.read())?.value);) {
        for (const { version, isDisabled, pause, isBroken } of readFrames(chunk)) {
          if (pause > 0) asked = { pause, at: Date.now() };
          if (isDisabled) throw realtimeOffError();
          if (isBroken || version) subscriber.next(version || 'unknown');
        }
      }
    }

    async function readAll(): Promise<void> {
      do {
        isHealthy = false;
        subscriber.add(after(HEALTHY_AFTER, () => (isHealthy = true)));
        await readOne();
      } while (isHealthy && !pauseLeft() && !subscriber.closed);
    }

    function end(error?: ConfigError): void {
      const retryAfter = pauseLeft();
      if (retryAfter > (error?.retryAfter ?? 0)) {
        const message = 'The stream has ended, and Firebase has asked for a pause.';
        subscriber.error(new ConfigError('network', message, { retryAfter }));
      } else if (error) subscriber.error(error);
      else subscriber.complete();
    }

    readAll().then(
      () => end(),
      // A browser fails a request or a body with a TypeError, in words of its own.
      (error: unknown) =>
        end(
          error instanceof TypeError
            ? new ConfigError('network', 'The stream from Firebase failed.')
            : fromSdkError(error),
        ),
    );
    return () => controller.abort();
  });
}
