import { LocalizedText } from 'ngx-liveconfig/core';

/** How an error is classed for the reporter. */
export type ErrorSeverity = 'fatal' | 'non-fatal' | 'not-reported';

/** How an error arrived: uncaught, through the interceptor, or through `ErrorMessages.show()`. */
export type ErrorSource = 'uncaught' | 'http' | 'manual';

/** Values for placeholders, by name. */
export type ErrorParams = Readonly<Record<string, string | number | boolean>>;

/** What a catalogue says about one code. A missing field comes from the next catalogue in line. */
export interface ErrorEntry {
  /** Text, with placeholders such as `{name}`. */
  readonly message?: LocalizedText;
  /** Wins over the app's rules. */
  readonly severity?: ErrorSeverity;
  /** True to show nothing. The error is still reported. */
  readonly silent?: boolean;
}

/** For each code, its message or a whole entry. */
export type ErrorCatalogue = Readonly<Record<string, LocalizedText | ErrorEntry>>;

/** What an app's own extractor finds in an error. */
export interface ExtractedError {
  readonly code: string;
  readonly params?: ErrorParams;
  /** Shown for a code with no message, if `showServerText` is set. */
  readonly serverText?: string;
}

/** A message for the user. */
export interface ErrorMessage {
  /** Stays the same when the message is reworded. */
  readonly id: number;
  readonly code: string;
  /** Plain text, never HTML. */
  readonly text: string;
  /** What was thrown. */
  readonly error: unknown;
}

/** What the reporter is told. */
export interface ErrorReport {
  /** What was thrown. */
  readonly error: unknown;
  readonly code: string;
  /** The status of an HTTP error. It is 0 if there was no answer. */
  readonly status?: number;
  readonly source: ErrorSource;
  readonly severity: ErrorSeverity;
  /** True if no catalogue has a message for the code. Even a `not-reported` one is then told once. */
  readonly isMessageMissing: boolean;
}
