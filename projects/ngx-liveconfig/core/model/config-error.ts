declare const ngDevMode: unknown;

/** What went wrong. Codes are stable; messages are not. */
export type ConfigErrorCode =
  | 'network'
  | 'timeout'
  | 'http-status'
  | 'source-failed'
  | 'invalid-encoding'
  | 'invalid-json'
  | 'invalid-payload'
  | 'limit-exceeded'
  | 'invalid-value'
  | 'invalid-template'
  | 'update-gate'
  | 'storage-failed'
  | 'storage-corrupt'
  | 'storage-newer'
  | 'duplicate-key'
  | 'invalid-option'
  | 'missing-provider'
  | 'destroyed';

/** Facts that may travel with a {@link ConfigError}. */
export interface ConfigErrorDetails {
  /** The error behind this one. */
  readonly cause?: unknown;
  /** The HTTP status of the backend's answer. */
  readonly status?: number;
  /** Milliseconds for which the backend asked to be left alone. */
  readonly retryAfter?: number;
}

// Codes without an entry get their cure from the place that raises them.
const CURES: Partial<Record<ConfigErrorCode, string>> = {
  network: 'Check the address, the connection and the CORS headers of the server.',
  timeout: 'Check the backend, or raise fetchTimeout.',
  'http-status': 'Check the address, the credentials and the backend.',
  'invalid-encoding': 'Save the file as UTF-8.',
  'invalid-json': 'Mend the file and publish it again.',
  'invalid-payload':
    'It must be a JSON object of names and values: check the file and its address.',
  'limit-exceeded': 'Make the config smaller, or move large data to a file of its own.',
  'invalid-value': 'The key keeps its last valid value, or its default, until the value is mended.',
  'storage-failed': 'Values work from memory. Free some space or allow storage to keep them.',
  'storage-corrupt': 'It is ignored, and the next write replaces it.',
  'storage-newer': 'It is left alone. Update the app to use it.',
  destroyed: 'Create a new one.',
};

/** The one error class of the library. Development builds add the cure to the message. */
export class ConfigError extends Error {
  override readonly name = 'ConfigError';
  /** The HTTP status of the backend's answer, if there was one. */
  readonly status?: number;
  /** Milliseconds for which the backend asked to be left alone, if it did. */
  readonly retryAfter?: number;

  constructor(
    readonly code: ConfigErrorCode,
    message: string,
    details?: ConfigErrorDetails,
  ) {
    super(
      (typeof ngDevMode === 'undefined' || ngDevMode) && CURES[code]
        ? `${message} ${CURES[code]}`
        : message,
      details,
    );
    this.status = details?.status;
    this.retryAfter = details?.retryAfter;
  }
}

/** The text of whatever was thrown. */
export function messageOf(error: unknown): string {
  const message = (error as Error | undefined)?.message ?? error;
  return typeof message === 'string' ? message : 'unknown error';
}

/** Passes a `ConfigError` through, and wraps anything else. */
export function toConfigError(error: unknown, code: ConfigErrorCode, what: string): ConfigError {
  return error instanceof ConfigError
    ? error
    : new ConfigError(code, `${what} failed (${messageOf(error)}).`, { cause: error });
}
