import {
  ChangeDetectionStrategy,
  Component,
  computed,
  contentChildren,
  input,
  Signal,
} from '@angular/core';
import { ModalDialog } from './modal-dialog';
import { preloadPanel } from './panel-loader';
import { RcUpdateTemplate } from './rc-update-template';
import { UpdateLabels } from './update-labels';
import { UpdatePanel } from './update-panel';
import { injectUpdateView, UpdateView } from './update-view';

/**
 * How each surface is shown. `auto` is a sheet at phone width and else a dialog. It is the default,
 * except that the notice is a `banner`. What blocks is always modal.
 */
export interface UpdateLayouts {
  readonly maintenance?: 'auto' | 'dialog' | 'sheet';
  readonly forceUpdate?: 'auto' | 'dialog' | 'sheet';
  readonly optionalUpdate?: 'auto' | 'dialog' | 'sheet' | 'banner' | 'none';
  readonly patchReady?: 'auto' | 'dialog' | 'sheet' | 'banner' | 'none';
  readonly maintenanceNotice?: 'auto' | 'dialog' | 'sheet' | 'banner' | 'none';
}

/**
 * Shows the update gate's surface. Put it first in the root template: a banner takes its place in
 * the page. Its content appears at the foot of the dialog, and stays usable while the app is inert.
 * A server renders the dialog closed, and it opens when the app starts.
 */
@Component({
  selector: 'rc-update-gate',
  imports: [ModalDialog, UpdatePanel],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <div aria-live="polite">
      @if (layout() === 'banner') {
        <section [attr.aria-label]="view().title">
          <rc-update-panel [view]="view()" [templates]="templates()" [isCompact]="true" />
        </section>
      }
    </div>
    <dialog
      [rcModal]="isModal() ? view().state.surface : undefined"
      [isBlocking]="view().state.isBlocking"
      [attr.data-layout]="layout()"
      [class.blocking]="view().state.isBlocking"
      [attr.aria-label]="view().title"
      [attr.aria-description]="view().message"
      (dismissed)="view().later()"
    >
      @if (isModal()) {
        <rc-update-panel [view]="view()" [templates]="templates()" />
        <ng-content />
      }
    </dialog>
  `,
  styleUrls: ['./update-theme.css', './rc-update-gate.css'],
})
export class RcUpdateGate {
  /** Dialog, bottom sheet, banner or nothing, for each surface. */
  readonly layouts = input<UpdateLayouts>();
  /** Replaces any of the built-in texts. */
  readonly labels = input<Partial<UpdateLabels> | null>();

  protected readonly templates = contentChildren(RcUpdateTemplate);
  protected readonly view: Signal<UpdateView> = injectUpdateView(this.labels);
  protected readonly layout: Signal<string> = computed(() => {
    const { surface, isBlocking } = this.view().state;
    if (!surface) return 'none';
    const layout =
      this.layouts()?.[surface] ?? (surface === 'maintenanceNotice' ? 'banner' : 'auto');
    return isBlocking && (layout === 'banner' || layout === 'none') ? 'auto' : layout;
  });
  protected readonly isModal = computed(() => !['banner', 'none'].includes(this.layout()));

  constructor() {
    preloadPanel();
  }
}
