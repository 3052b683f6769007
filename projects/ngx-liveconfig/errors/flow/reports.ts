import { isPlatformBrowser } from '@angular/common';
import { inject, Injectable, PLATFORM_ID } from '@angular/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { isObservable } from 'rxjs';
import { AppFunctions } from '../app-functions';
import { ERROR_MESSAGES_OPTIONS } from '../error-messages-options';
import { ErrorReport, ErrorSeverity, ErrorSource } from '../error-types';
import { ErrorFacts, field, isText } from '../reading/error-facts';
import { ErrorReader } from '../reading/error-reader';
import { tellingError } from '../reading/read-error';
import { SEVERITIES } from '../wording/entry-reader';
import { Wording } from '../wording/wording';
import { OwnRequests } from './own-requests';
import { Recent } from './recent';

const MINUTE = 60_000;
const MAX_A_MINUTE = 30;
const MAX_REMEMBERED = 500;

interface Occurrence {
  readonly error: unknown;
  readonly facts: ErrorFacts;
  readonly source: ErrorSource;
}

function builtInSeverity({ facts, source }: Occurrence, isOnline: boolean): ErrorSeverity {
  const [code] = facts.codes;
  if (code === 'aborted' || (code === 'offline' && !isOnline)) return 'not-reported';
  return source === 'uncaught' && !code && facts.status === undefined ? 'fatal' : 'non-fatal';
}

/** Tells errors apart. An address counts without its query, which may differ each time. */
function fingerprint({ error, code, status }: ErrorReport): string {
  const telling = tellingError(error, true);
  const url = field(telling, 'url');
  const text = isText(url) ? url.split('?')[0] : [field(telling, 'message'), telling].find(isText);
  return `${code} ${status} ${text?.slice(0, 200)}`;
}

/** Classes errors and tells the app's reporter, at a rate that no loop can keep up. */
@Injectable()
export class Reports {
  readonly #options = inject(ERROR_MESSAGES_OPTIONS);
  readonly #engine = inject(ɵEngine);
  readonly #functions = inject(AppFunctions);
  readonly #reader = inject(ErrorReader);
  readonly #wording = inject(Wording);
  readonly #ownRequests = inject(OwnRequests);
  // A server's injector may end before the config has loaded.
  readonly #canWait = isPlatformBrowser(inject(PLATFORM_ID));
  readonly #waiting = new Map<string, Occurrence>();
  readonly #resting = new Recent(this.#engine.after);
  readonly #counts = new Map<string, number>();
  readonly #missingCodes = new Set<string>();
  #sentThisMinute = 0;

  constructor() {
    this.#engine.changes$.subscribe(() => {
      if (this.#engine.status().loading) return;
      const waiting = [...this.#waiting.values()];
      this.#waiting.clear();
      this.#engine.aroundTimers(() => waiting.forEach((occurrence) => this.file(occurrence)));
    });
  }

  file(occurrence: Occurrence): void {
    if (!this.#options.reporter) return;
    const report = this.#classify(occurrence);
    const { code, severity, isMessageMissing } = report;
    const print = fingerprint(report);
    // The catalogue may be about to word or class it. After a fatal error there may be no later.
    if (this.#canWait && severity !== 'fatal' && this.#engine.status().loading) {
      if (this.#waiting.size < MAX_A_MINUTE && !this.#waiting.has(print))
        this.#waiting.set(print, occurrence);
      return;
    }
    const isNews = isMessageMissing && !this.#missingCodes.has(code);
    if ((severity === 'not-reported' && !isNews) || !this.#admit(print)) return;
    if (this.#missingCodes.size >= MAX_REMEMBERED) this.#missingCodes.clear();
    if (isNews) this.#missingCodes.add(code);
    this.#send(report);
  }

  #classify(occurrence: Occurrence): ErrorReport {
    const { error, facts, source } = occurrence;
    const { code, severity: listed, isMessageMissing } = this.#wording.judge(facts);
    const severity = builtInSeverity(occurrence, this.#reader.isOnline);
    const report = { error, code, status: facts.status, source, severity, isMessageMissing };
    const chosen =
      listed ?? this.#functions.call('classify', () => this.#options.classify?.(report));
    return chosen && SEVERITIES.includes(chosen) ? { ...report, severity: chosen } : report;
  }

  /** The rest doubles, so that it outlasts a reporter which causes the same error, however slowly. */
  #admit(print: string): boolean {
    if (this.#resting.has(print) || this.#sentThisMinute >= MAX_A_MINUTE) return false;
    if (!this.#sentThisMinute++) this.#engine.after(MINUTE, () => (this.#sentThisMinute = 0));
    if (this.#counts.size >= MAX_REMEMBERED) this.#counts.clear();
    const count = this.#counts.get(print) ?? 0;
    this.#counts.set(print, count + 1);
    this.#resting.add(print, MINUTE * 2 ** count);
    return true;
  }

  #send(report: ErrorReport): void {
    const fail = (error: unknown): void => this.#functions.logFailure('reporter', error);
    this.#functions.call('reporter', () =>
      this.#ownRequests.during(() => {
        const result = this.#options.reporter?.(report);
        if (isObservable(result)) result.subscribe({ error: fail });
        else Promise.resolve(result).catch(fail);
      }),
    );
  }
}
