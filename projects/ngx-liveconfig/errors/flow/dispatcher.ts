import { isPlatformBrowser } from '@angular/common';
import { inject, Injectable, PLATFORM_ID } from '@angular/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { ErrorSource } from '../error-types';
import { field } from '../reading/error-facts';
import { ErrorReader } from '../reading/error-reader';
import { causeChain, tellingError } from '../reading/read-error';
import { readBlobBody } from '../reading/read-response';
import { MessageBoard } from './message-board';
import { Reports } from './reports';

// A request that is sent again after longer than this is taken for a new attempt by the user.
const MAX_RETRY_DELAY = 30_000;

/** Sends each error to the board and the reporter once, by however many ways it arrives. */
@Injectable()
export class Dispatcher {
  readonly #engine = inject(ɵEngine);
  readonly #reader = inject(ErrorReader);
  readonly #board = inject(MessageBoard);
  readonly #reports = inject(Reports);
  // A message in the server's HTML could not be dismissed, and might be cached for other users.
  readonly #isBrowser = isPlatformBrowser(inject(PLATFORM_ID));
  /** Each error that the interceptor has seen, and the first attempt's, which stands for it. */
  readonly #intercepted = new WeakMap<object, object | undefined>();
  readonly #failures = new WeakMap<object, { readonly first: object; readonly at: number }>();

  async raise(error: unknown, source: ErrorSource): Promise<void> {
    const telling = tellingError(error, this.#reader.isOnline) as object;
    const chain = causeChain(error) as object[];
    // A wrapper that adds no code is the same error. One that does takes the place of its causes.
    const causes = chain.splice(chain.indexOf(telling) + 1);
    if (source === 'uncaught' && chain.some((link) => this.#intercepted.has(link))) return;
    if (source === 'manual' && chain.some((link) => this.#intercepted.get(link))) return;

    const blobBody = readBlobBody(telling);
    const facts = this.#reader.read(error, blobBody && (await blobBody));
    if (this.#isBrowser) {
      for (const cause of causes) this.#board.withdraw(this.#intercepted.get(cause) ?? cause);
      this.#board.post(error, facts);
    }
    this.#reports.file({ error, facts, source });
  }

  /** `retry()` subscribes again, which sends the same request object. */
  async requestFailed(request: object, error: object): Promise<void> {
    const at = this.#engine.now();
    const last = this.#failures.get(request);
    const isRetry = last && at >= last.at && at - last.at <= MAX_RETRY_DELAY;
    const isSame = isRetry && field(last.first, 'status') === field(error, 'status');
    const first = isSame ? last.first : error;
    this.#failures.set(request, { first, at });
    this.#intercepted.set(error, first);
    if (isSame) return;
    if (isRetry) this.#board.withdraw(last.first);
    await this.raise(error, 'http');
  }

  requestSucceeded(request: object): void {
    const last = this.#failures.get(request);
    this.#failures.delete(request);
    if (last) this.#board.withdraw(last.first);
  }

  /** The error of a request that opted out stays quiet, even if nobody catches it. */
  skip(error: object): void {
    this.#intercepted.set(error, undefined);
  }
}
