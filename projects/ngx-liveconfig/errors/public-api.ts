export { AppError, type AppErrorOptions } from './app-error';
export { ErrorMessages } from './error-messages';
export { errorMessagesInterceptor, SKIP_ERROR_MESSAGE } from './error-messages-interceptor';
export type { ErrorMessagesOptions } from './error-messages-options';
export type {
  ErrorCatalogue,
  ErrorEntry,
  ErrorMessage,
  ErrorParams,
  ErrorReport,
  ErrorSeverity,
  ErrorSource,
  ExtractedError,
} from './error-types';
export { RcErrorToast } from './toast/rc-error-toast';
export { withErrorMessages } from './with-error-messages';
