import { DOCUMENT } from '@angular/common';
import { inject, Injectable } from '@angular/core';

const NAME = 'liveconfig:reloads';
const FORMAT = 1;
const MAX_REASONS = 50;

/**
 * Why this tab has reloaded before, which is what keeps reloads from looping. It uses
 * `sessionStorage`, because the app's own storage may be memory or too slow to beat a reload.
 */
@Injectable({ providedIn: 'root' })
export class ReloadLog {
  readonly #window = inject(DOCUMENT).defaultView;

  has(reason: string): boolean {
    return !!this.#read()?.includes(reason);
  }

  /** Notes a reason. True only if it is new and will be remembered, so that a reload is safe. */
  claim(reason: string): boolean {
    const reasons = this.#read();
    if (!reasons || reasons.includes(reason)) return false;
    try {
      const record = { format: FORMAT, reasons: [...reasons, reason].slice(-MAX_REASONS) };
      this.#window?.sessionStorage.setItem(NAME, JSON.stringify(record));
    } catch {
      return false;
    }
    return this.has(reason);
  }

  /** `undefined` if the record belongs to a newer app. */
  #read(): readonly unknown[] | undefined {
    try {
      const record = JSON.parse(this.#window?.sessionStorage.getItem(NAME) ?? '') as {
        format: number;
        reasons: unknown;
      };
      if (record.format > FORMAT) return undefined;
      return Array.isArray(record.reasons) ? record.reasons : [];
    } catch {
      return [];
    }
  }
}
