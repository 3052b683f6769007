import { Directive, inject, input, TemplateRef } from '@angular/core';
import { UpdateSurface } from '../gate/update-state';
import { UpdateView } from './update-view';

/**
 * Inside `<rc-update-gate>` or `<rc-update-card>`, replaces the content of a surface, or the icon.
 * An element with `autofocus` gets the focus.
 *
 * @example
 * ```html
 * <h2 *rcUpdateTemplate="'maintenance'; let view">{{ view.title }}</h2>
 * ```
 */
@Directive({ selector: '[rcUpdateTemplate]' })
export class RcUpdateTemplate {
  /** What to replace. */
  readonly rcUpdateTemplate = input.required<UpdateSurface | 'icon'>();
  /** What to show instead. */
  readonly template: TemplateRef<{ readonly $implicit: UpdateView }> = inject(TemplateRef);

  /** Tells the template compiler the type of the view. */
  static ngTemplateContextGuard(
    _directive: RcUpdateTemplate,
    _context: unknown,
  ): _context is { readonly $implicit: UpdateView } {
    return true;
  }
}
