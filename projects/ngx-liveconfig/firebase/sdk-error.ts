import { ConfigError } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';

// The SDK does not pass on `Retry-After`, and without a pause `force` and pings would go on asking.
const PAUSE_AFTER_429 = 60_000;
const PAUSE_WHEN_DISABLED = 300_000;

interface SdkError {
  readonly code?: unknown;
  readonly customData?: Readonly<Record<string, unknown>>;
}

/** The error for a refusal by one of Firebase's services. */
export function statusError(service: string, status: number, retryAfter?: number): ConfigError {
  return new ConfigError('http-status', `Firebase ${service} answered ${status}.`, {
    status,
    retryAfter: retryAfter ?? (status === 429 ? PAUSE_AFTER_429 : undefined),
  });
}

/** The error for a stream that says `featureDisabled`. */
export function realtimeOffError(): ConfigError {
  return new ConfigError('network', 'Firebase has switched realtime updates off for now.', {
    retryAfter: PAUSE_WHEN_DISABLED,
  });
}

function setupError(message: string): ConfigError {
  return new ConfigError('invalid-option', message);
}

function fromUncodedError(error: unknown): ConfigError {
  const message = ɵjson.messageOf(error);
  if (/^Service .* is not available|has not been registered/.test(message)) {
    return setupError(
      'The app comes from another copy of the Firebase SDK. Keep one: see "npm ls firebase".',
    );
  }
  // Installations lets the browser's own error through, and each browser words it differently.
  return /failed to fetch|network|load failed/i.test(message)
    ? new ConfigError('network', 'The request to Firebase failed.')
    : new ConfigError('source-failed', 'The Firebase SDK failed on an answer or on IndexedDB.');
}

/**
 * Keeps only codes and numbers: the SDK's messages quote servers, which may quote the API key. The
 * SDK itself still prints a refusal from Installations to the console.
 */
export function fromSdkError(error: unknown): ConfigError {
  if (error instanceof ConfigError) return error;
  const { code, customData = {} } = (error ?? {}) as SdkError;
  if (typeof code !== 'string') return fromUncodedError(error);
  switch (code) {
    case 'remoteconfig/fetch-status':
      return statusError('Remote Config', Number(customData['httpStatus']));
    case 'installations/request-failed':
      return statusError('Installations', Number(customData['serverCode']));
    case 'remoteconfig/fetch-throttle':
      return new ConfigError('http-status', 'Firebase is throttling this client, or is down.', {
        retryAfter:
          Math.max(Number(customData['throttleEndTimeMillis']) - Date.now(), 0) || undefined,
      });
    case 'remoteconfig/fetch-timeout':
      return new ConfigError('timeout', 'Firebase gave no answer in time.');
    case 'remoteconfig/fetch-client-network':
    case 'installations/app-offline':
      return new ConfigError('network', 'The request to Firebase failed.');
    case 'remoteconfig/fetch-client-parse':
      return new ConfigError('invalid-payload', 'The answer from Firebase is not JSON.');
    case 'remoteconfig/stream-error': {
      const status = /status code: (\d+)/.exec(ɵjson.messageOf(error))?.[1];
      return status
        ? statusError('Remote Config Realtime', Number(status))
        : new ConfigError('network', 'The stream from Firebase failed.');
    }
    case 'remoteconfig/realtime-unavailable':
      return realtimeOffError();
    case 'app/no-app':
    case 'app/no-options':
      return setupError('There is no default Firebase app. Give firebaseSource() your app.');
    case 'remoteconfig/already-initialized':
      return setupError('Remote Config has its own options. Give firebaseSource() that instance.');
    default:
      return /registration-|missing-app-config/.test(code)
        ? setupError('The Firebase app needs the options projectId, apiKey and appId.')
        : new ConfigError('source-failed', `The Firebase SDK failed with ${code}.`);
  }
}
