import { Injectable, signal } from '@angular/core';
import { Exposure } from 'ngx-liveconfig';

const STORED_LOG = 'kiln-exposures';

function readLog(): readonly Exposure[] {
  return JSON.parse(localStorage.getItem(STORED_LOG) ?? '[]') as Exposure[];
}

/** Stands in for analytics. It keeps whatever it is sent, so a repeated exposure would show. */
@Injectable({ providedIn: 'root' })
export class ExposureLog {
  readonly #entries = signal(readLog());

  readonly entries = this.#entries.asReadonly();

  add(exposure: Exposure): void {
    // Another tab may have added to it.
    this.#entries.set([...readLog(), exposure]);
    localStorage.setItem(STORED_LOG, JSON.stringify(this.#entries()));
  }
}
