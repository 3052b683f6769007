import { inject, provideEnvironmentInitializer } from '@angular/core';
import { RemoteConfigFeature } from 'ngx-liveconfig';
import { ConfigError } from 'ngx-liveconfig/core';
import { AppFunctions } from './app-functions';
import { ErrorMessages } from './error-messages';
import { ERROR_MESSAGES_OPTIONS, ErrorMessagesOptions } from './error-messages-options';
import { Dispatcher } from './flow/dispatcher';
import { Inbox } from './flow/inbox';
import { MessageBoard } from './flow/message-board';
import { OwnRequests } from './flow/own-requests';
import { Reports } from './flow/reports';
import { watchUncaught } from './flow/watch-uncaught';
import { ErrorReader } from './reading/error-reader';
import { Catalogue } from './wording/catalogue';
import { Wording } from './wording/wording';

function assertOptions({ duration, stormGap, prefix }: ErrorMessagesOptions): void {
  const fail = (problem: string): never => {
    throw new ConfigError('invalid-option', `withErrorMessages(): ${problem}`);
  };
  for (const [name, value] of Object.entries({ duration, stormGap })) {
    if (value !== undefined && !(value > 0)) fail(`give ${name} as milliseconds above 0.`);
  }
  if (prefix === '') fail('an empty prefix would let a code show any value. Use "error_", say.');
}

/**
 * Turns errors into messages that the config words, and reports them. The app's `ErrorHandler`
 * stays in place and still gets every error. Put `<rc-error-toast />` in the root template to show
 * them. Errors before the environment initializer of `provideRemoteConfig()` are not heard.
 */
export function withErrorMessages(options: ErrorMessagesOptions = {}): RemoteConfigFeature {
  if (typeof ngDevMode === 'undefined' || ngDevMode) assertOptions(options);
  return {
    ɵproviders: [
      { provide: ERROR_MESSAGES_OPTIONS, useValue: options },
      { provide: ErrorMessages, useClass: ErrorMessages },
      [AppFunctions, Catalogue, Dispatcher, ErrorReader, Inbox],
      [MessageBoard, OwnRequests, Reports, Wording],
      provideEnvironmentInitializer(() => {
        // Its key must be known before the first values arrive.
        inject(Catalogue);
        watchUncaught();
      }),
    ],
  };
}
