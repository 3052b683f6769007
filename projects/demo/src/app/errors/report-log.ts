import { Injectable, signal } from '@angular/core';
import { ErrorReport } from 'ngx-liveconfig/errors';

const MAX_REPORTS = 20;

/** Stands in for an error tracker. */
@Injectable({ providedIn: 'root' })
export class ReportLog {
  readonly #reports = signal<readonly ErrorReport[]>([]);

  /** Newest first. */
  readonly reports = this.#reports.asReadonly();

  add(report: ErrorReport): void {
    this.#reports.update((reports) => [report, ...reports].slice(0, MAX_REPORTS));
  }
}
