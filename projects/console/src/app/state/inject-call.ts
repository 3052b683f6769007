import { computed, inject, linkedSignal, resource, Signal } from '@angular/core';
import { Api, Input, Output } from './api';
import { ApiClient } from './api-client';

/** The state of a call that follows its input. */
export interface Called<T> {
  /** The last answer stays while the next is on its way, so that nothing flickers. */
  readonly value: Signal<T | undefined>;
  readonly error: Signal<string | undefined>;
  readonly isLoading: Signal<boolean>;
  reload(): void;
}

/** Calls the command again whenever the input changes. */
export function injectCall<Call extends keyof Api>(
  call: Call,
  input: () => Input<Call> | undefined,
): Called<Output<Call>> {
  const api = inject(ApiClient);
  const answer = resource({
    params: input,
    loader: ({ params }) => api.call(call, params as Input<Call>),
  });
  return {
    value: linkedSignal<Output<Call> | undefined, Output<Call> | undefined>({
      source: () => (answer.hasValue() ? (answer.value() as Output<Call>) : undefined),
      computation: (next, previous) => next ?? previous?.value,
    }),
    error: computed(() => answer.error()?.message),
    isLoading: answer.isLoading,
    reload: () => void answer.reload(),
  };
}
