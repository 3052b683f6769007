import { Injectable, signal } from '@angular/core';
import { Api, Input, Output } from './api';

/** A call that the command refused, in its own words. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Calls the command that serves this page. */
@Injectable({ providedIn: 'root' })
export class ApiClient {
  readonly #token = new URLSearchParams(location.search).get('token');
  readonly #isCutOff = signal(false);

  /** Whether the command has stopped, or another has taken its port. */
  readonly isCutOff = this.#isCutOff.asReadonly();

  async call<Call extends keyof Api>(call: Call, input: Input<Call>): Promise<Output<Call>> {
    const response = await fetch(`/api/${call}`, {
      method: 'POST',
      headers: { Authorization: `Bearer ${this.#token}` },
      body: JSON.stringify(input),
    }).catch(() => undefined);
    this.#isCutOff.set(!response || response.status === 401);
    if (!response) throw new Refusal(0, 'The command does not answer.');
    if (!response.ok) throw new Refusal(response.status, (await response.text()).trim());
    return (await response.json()) as Output<Call>;
  }
}
