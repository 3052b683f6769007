import { EnvironmentProviders, inject } from '@angular/core';
import { withPinning } from 'ngx-liveconfig';
import { ConfigContext, FetchResult } from 'ngx-liveconfig/core';
import {
  provideRemoteConfigTesting,
  RemoteConfigController,
  TestingOptions,
  TestValues,
} from 'ngx-liveconfig/testing';
import { keys } from './keys';
import { policy } from './updates';

const values: TestValues<[number, string]> = [
  [keys.size, 2],
  ['text', 'b'],
];
const options: TestingOptions<[number, string]> = {
  values,
  loading: true,
  keys,
  activation: 'manual',
};

export const providers: EnvironmentProviders[] = [
  provideRemoteConfigTesting(),
  provideRemoteConfigTesting(options, withPinning()),
  provideRemoteConfigTesting({ values: [[keys.flag, true]] }),
];

export function useController(): void {
  const controller = inject(RemoteConfigController);
  controller.publish([keys.size, 3], [keys.text, undefined]) satisfies Promise<FetchResult>;
  controller.assign('wording', 'a', [keys.text, 'a']) satisfies Promise<FetchResult>;
  [controller.fail(new Error()), controller.flush()] satisfies Promise<FetchResult>[];
  controller.delay(1);
  controller.forceGate('maintenance', policy);
  controller.activate() satisfies readonly string[];
  controller.requests satisfies readonly ConfigContext[];
}
