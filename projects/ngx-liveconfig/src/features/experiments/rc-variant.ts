import { Directive, DoCheck, inject, input, TemplateRef } from '@angular/core';
import { showTemplate } from '../../client/directives/show-template';
import { RemoteConfig } from '../../client/remote-config';
import { Experiments } from './experiments';

/**
 * Shows its content to users in a variant of an experiment. Either branch is an exposure.
 *
 * @example
 * ```html
 * <one-page-checkout *rcVariant="'checkout'; is: 'one-page'; else classic; loading spinner" />
 * ```
 */
@Directive({ selector: '[rcVariant]' })
export class RcVariant implements DoCheck {
  /** The experiment's id. */
  readonly rcVariant = input.required<string>();
  /** The variant, or any of several. */
  readonly rcVariantIs = input.required<string | readonly string[]>();
  /** Shown to everyone else. */
  readonly rcVariantElse = input<TemplateRef<unknown> | null>();
  /** Shown while the first values load. Without it, the user counts as outside meanwhile. */
  readonly rcVariantLoading = input<TemplateRef<unknown> | null>();

  readonly #config = inject(RemoteConfig);
  readonly #experiments = inject(Experiments);
  readonly #content = inject(TemplateRef);
  readonly #show = showTemplate(() => {
    const loading = this.rcVariantLoading();
    if (loading && this.#config.status().loading) return loading;
    const variant = this.#experiments.variant(this.rcVariant());
    const isShown = [this.rcVariantIs()].flat().some((wanted) => wanted === variant);
    return isShown ? this.#content : this.rcVariantElse();
  });

  ngDoCheck(): void {
    this.#show();
  }
}
