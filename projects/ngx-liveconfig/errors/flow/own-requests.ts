import { Injectable } from '@angular/core';

/** Knows the requests that the reporter makes, whose failure is nothing to show or report. */
@Injectable()
export class OwnRequests {
  readonly #requests = new WeakSet<object>();
  #isReporting = false;

  during(report: () => void): void {
    this.#isReporting = true;
    try {
      report();
    } finally {
      this.#isReporting = false;
    }
  }

  /** Ask as a request is sent. The answer holds for its retries. */
  includes(request: object): boolean {
    if (this.#isReporting) this.#requests.add(request);
    return this.#requests.has(request);
  }
}
