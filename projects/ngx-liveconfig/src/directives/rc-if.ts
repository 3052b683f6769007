import { Directive, inject, input, TemplateRef } from '@angular/core';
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
export class RcIf {
  /** The flag. */
  readonly rcIf = input.required<FlagKey>();
  /** Shown while the flag is off. */
  readonly rcIfElse = input<TemplateRef<unknown> | null>();
  /** Shown while the first values load. Without it, the flag's default decides meanwhile. */
  readonly rcIfLoading = input<TemplateRef<unknown> | null>();

  constructor() {
    const config = inject(RemoteConfig);
    const content = inject(TemplateRef);
    showTemplate(() => {
      const key = this.rcIf();
      if (typeof ngDevMode === 'undefined' || ngDevMode) assertIsKey('rcIf', key);
      const loading = this.rcIfLoading();
      if (loading && config.status().loading) return loading;
      return config.signal(key)() ? content : this.rcIfElse();
    });
  }
}
