import { DOCUMENT } from '@angular/common';
import { inject, Injectable, LOCALE_ID, signal } from '@angular/core';
import { ɵEngine, ɵpickText } from 'ngx-liveconfig/internal';
import { AppFunctions } from '../app-functions';
import { ERROR_MESSAGES_OPTIONS } from '../error-messages-options';
import { ErrorSeverity } from '../error-types';
import { cut, ErrorFacts, GENERIC, isText } from '../reading/error-facts';
import { Catalogue, GENERIC_TEXT } from './catalogue';

const MAX_TEXT_LENGTH = 1000;

/** What the catalogues make of an error. */
export interface Verdict {
  readonly code: string;
  readonly text: string;
  readonly severity?: ErrorSeverity;
  readonly isSilent: boolean;
  readonly isMessageMissing: boolean;
}

/** One pass, so that a value which looks like a placeholder stays as it is. */
function fill(template: string, params: ErrorFacts['params']): string {
  return cut(template, MAX_TEXT_LENGTH).replace(
    /\{(\w{1,64})\}/g,
    (placeholder, name: string) => params.get(name) ?? placeholder,
  );
}

/** Words errors in the user's language. */
@Injectable()
export class Wording {
  readonly #options = inject(ERROR_MESSAGES_OPTIONS);
  readonly #functions = inject(AppFunctions);
  readonly #catalogue = inject(Catalogue);
  readonly #engine = inject(ɵEngine);
  readonly #pageLanguage = inject(DOCUMENT).documentElement.lang || inject(LOCALE_ID);
  readonly #contextLanguage = signal(this.#engine.state().context.language);

  constructor() {
    this.#engine.changes$.subscribe(() =>
      this.#contextLanguage.set(this.#engine.state().context.language),
    );
  }

  /** Signals track it. */
  judge({ codes, params, serverText }: ErrorFacts): Verdict {
    const code = codes.find((one) => this.#catalogue.entriesFor(one).length) ?? codes[0] ?? GENERIC;
    const entries = this.#catalogue.entriesFor(code);
    const template = this.#templateFor(code);
    const isSilent = !!entries.find(({ silent }) => silent !== undefined)?.silent;
    const text =
      !template && this.#options.showServerText && serverText
        ? serverText
        : fill(template ?? this.#templateFor(GENERIC) ?? GENERIC_TEXT, params);
    return {
      code,
      text: cut(text, MAX_TEXT_LENGTH),
      severity: entries.find(({ severity }) => severity)?.severity,
      isSilent,
      isMessageMissing: !template && !isSilent,
    };
  }

  #templateFor(code: string): string | undefined {
    const language = this.#language();
    return this.#catalogue
      .entriesFor(code)
      .map(({ message }) => ɵpickText(message, language))
      .find(Boolean);
  }

  #language(): string {
    const { language } = this.#options;
    const given =
      typeof language === 'function' ? this.#functions.call('language', language) : language;
    return [given, this.#contextLanguage()].find(isText) ?? this.#pageLanguage;
  }
}
