import { InjectionToken } from '@angular/core';
import { ErrorCatalogue, ErrorReport, ErrorSeverity, ExtractedError } from './error-types';

/**
 * Options of {@link withErrorMessages}. Its functions may call `inject()`. One that throws is logged
 * and counts as giving `undefined`. Times are in milliseconds.
 */
export interface ErrorMessagesOptions {
  /** The name that holds the catalogue. Default: `'error_messages'`. */
  readonly key?: string;
  /**
   * Also reads one parameter per code, named with this prefix and the code. It wins over `key`. Use
   * the prefix for nothing else.
   */
  readonly prefix?: string;
  /** The bundled catalogue, for what the remote one lacks. */
  readonly defaults?: ErrorCatalogue;
  /** Picks texts. It may read signals. Default: the context's, else that of the page. */
  readonly language?: string | (() => string);
  /** Shows the server's own text for a code with no message. Default: false. */
  readonly showServerText?: boolean;
  /** Finds the code of an error. `undefined` leaves it to the built-in rules. */
  readonly extract?: (error: unknown) => string | ExtractedError | undefined;
  /** Classes an error, given what the built-in rules say. `undefined` keeps that. */
  readonly classify?: (report: ErrorReport) => ErrorSeverity | undefined;
  /**
   * Gets the reports. Return the promise or observable of a request, so that its failure is caught.
   * If your `ErrorHandler` already sends what is `uncaught`, skip that `source`.
   */
  readonly reporter?: (report: ErrorReport) => unknown;
  /** How long a message stays after its error last occurred. May be `Infinity`. Default: 8,000. */
  readonly duration?: number;
  /** Repeats less than this apart are a storm, which stays away once dismissed. Default: 1,000. */
  readonly stormGap?: number;
}

export const ERROR_MESSAGES_OPTIONS = new InjectionToken<ErrorMessagesOptions>(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'ERROR_MESSAGES_OPTIONS' : '',
);
