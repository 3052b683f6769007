import { Directive, inject, input, TemplateRef, ViewContainerRef } from '@angular/core';
import { UpdateLabels } from './update-labels';
import { injectUpdateView, UpdateView } from './update-view';

/**
 * Hands the gate's state, texts and actions to markup of your own, also while there is no surface.
 *
 * @example
 * ```html
 * <button *rcUpdate="let view" [hidden]="!view.newVersion" (click)="view.update()">Update</button>
 * ```
 */
@Directive({ selector: '[rcUpdate]' })
export class RcUpdate {
  /** Replaces any of the built-in texts. */
  readonly rcUpdateLabels = input<Partial<UpdateLabels> | null>();

  constructor() {
    const view = injectUpdateView(this.rcUpdateLabels);
    // The content reads the signal through this getter, so it is refreshed and never rebuilt.
    inject(ViewContainerRef).createEmbeddedView(inject(TemplateRef), {
      get $implicit() {
        return view();
      },
    });
  }

  /** Tells the template compiler the type of the view. */
  static ngTemplateContextGuard(
    _directive: RcUpdate,
    _context: unknown,
  ): _context is { readonly $implicit: UpdateView } {
    return true;
  }
}
