import { computed, Directive, DoCheck, inject, input, TemplateRef } from '@angular/core';
import { ReadableKey } from 'ngx-liveconfig/core';
import { RemoteConfig } from '../remote-config';
import { assertIsKey, showTemplate } from './show-template';

/** What {@link RcValue} hands to its template. */
export interface RcValueContext<T> {
  readonly $implicit: T;
  readonly rcValue: T;
}

/**
 * Hands a key's value to its content, `0`, `false` and `''` included.
 *
 * @example
 * ```html
 * <p *rcValue="keys.banner as banner">{{ banner.text }}</p>
 * ```
 */
@Directive({ selector: '[rcValue]' })
export class RcValue<T> implements DoCheck {
  /** The key. */
  readonly rcValue = input.required<ReadableKey<T>>();
  /** Shown while the first values load. Without it, the content gets the default meanwhile. */
  readonly rcValueLoading = input<TemplateRef<unknown> | null>();

  readonly #show: () => void;

  constructor() {
    const config = inject(RemoteConfig);
    const content = inject(TemplateRef);
    const value = computed(() => {
      const key = this.rcValue();
      if (typeof ngDevMode === 'undefined' || ngDevMode) assertIsKey('rcValue', key);
      return config.signal(key)();
    });
    // The view reads the signal through these getters, so it is refreshed and never rebuilt.
    const context: RcValueContext<T> = {
      get $implicit() {
        return value();
      },
      get rcValue() {
        return value();
      },
    };
    this.#show = showTemplate(() => {
      const loading = this.rcValueLoading();
      return loading && config.status().loading ? loading : content;
    }, context);
  }

  ngDoCheck(): void {
    this.#show();
  }

  /** Tells the template compiler the type of the value. */
  static ngTemplateContextGuard<T>(
    _directive: RcValue<T>,
    _context: unknown,
  ): _context is RcValueContext<T> {
    return true;
  }
}
