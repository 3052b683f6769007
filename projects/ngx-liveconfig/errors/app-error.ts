import { ErrorParams } from './error-types';

/** Options of {@link AppError}. */
export interface AppErrorOptions {
  /** Values for the placeholders of its message. */
  readonly params?: ErrorParams;
  /** The error behind this one. If that is on screen, this one takes its place. */
  readonly cause?: unknown;
}

/** An error whose code picks the message. Any other error with a text `code` does the same. */
export class AppError extends Error {
  override readonly name: string = 'AppError';
  /** Values for the placeholders of its message. */
  readonly params?: ErrorParams;

  constructor(
    readonly code: string,
    options?: AppErrorOptions,
  ) {
    super(code, options);
    this.params = options?.params;
  }
}
