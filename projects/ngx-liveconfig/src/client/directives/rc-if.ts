import { Directive, DoCheck, inject, input, TemplateRef } from '@angular/core';
import { FlagKey } from 'ngx-liveconfig/core';
import { RemoteConfig } from '../remote-config';
import { assertIsKey, showTemplate } from './show-template';

/**
 * Shows its content while a flag is on.
 *
 * @example
 * ```html
 * <new-checkout *rcIf="keys.newCheckout; else classic; loading spinner" />
 * ```
 */
@Directive({ selector: '[rcIf]' })
export class RcIf implements DoCheck {
  /** The flag. */
  readonly rcIf = input.required<FlagKey>();
  /** Shown while the flag is off. */
  readonly rcIfElse = input<TemplateRef<unknown> | null>();
  /** Shown while the first values load. Without it, the flag's default decides meanwhile. */
  readonly rcIfLoading = input<TemplateRef<unknown> | null>();

  readonly #config = inject(RemoteConfig);
  readonly #content = inject(TemplateRef);
  readonly #show = showTemplate(() => {
    const key = this.rcIf();
    if (typeof ngDevMode === 'undefined' || ngDevMode) assertIsKey('rcIf', key);
    const loading = this.rcIfLoading();
    if (loading && this.#config.status().loading) return loading;
    return this.#config.get(key) ? this.#content : this.rcIfElse();
  });

  ngDoCheck(): void {
    this.#show();
  }
}
