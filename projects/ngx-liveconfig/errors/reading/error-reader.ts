import { inject, Injectable } from '@angular/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { AppFunctions } from '../app-functions';
import { ERROR_MESSAGES_OPTIONS } from '../error-messages-options';
import { ErrorFacts } from './error-facts';
import { readError, withExtracted } from './read-error';

/** Turns whatever was thrown into facts, and never throws. */
@Injectable()
export class ErrorReader {
  readonly #options = inject(ERROR_MESSAGES_OPTIONS);
  readonly #functions = inject(AppFunctions);

  isOnline = true;

  constructor() {
    const { lifetime, online$ } = inject(ɵEngine);
    lifetime.add(online$.subscribe((isOnline) => (this.isOnline = isOnline)));
  }

  read(error: unknown, body?: unknown): ErrorFacts {
    const functions = this.#functions;
    const facts = functions.call('reading an error', () =>
      readError(error, this.isOnline, body),
    ) ?? {
      codes: [],
      params: new Map(),
    };
    return (
      functions.call('extract', () => withExtracted(facts, this.#options.extract?.(error))) ?? facts
    );
  }
}
