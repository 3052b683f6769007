import { ChangeDetectionStrategy, Component, contentChildren, input, Signal } from '@angular/core';
import { preloadPanel } from './panel-loader';
import { RcUpdateTemplate } from './rc-update-template';
import { UpdateLabels } from './update-labels';
import { UpdatePanel } from './update-panel';
import { injectUpdateView, UpdateView } from './update-view';

/** Shows the update gate's surface in the flow of the page. It never makes the app inert. */
@Component({
  selector: 'rc-update-card',
  imports: [UpdatePanel],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @if (view().state.surface) {
      <section [attr.aria-label]="view().title">
        <rc-update-panel [view]="view()" [templates]="templates()" />
      </section>
    }
  `,
  styleUrl: './update-theme.css',
  styles: `
    section {
      box-sizing: border-box;
      max-width: var(--rc-update-width, 26rem);
      padding: 1.6em;
      border: 1px solid var(--_line);
      border-radius: var(--_radius);
      background: var(--_surface);
      color: var(--_text);
    }
  `,
})
export class RcUpdateCard {
  /** Replaces any of the built-in texts. */
  readonly labels = input<Partial<UpdateLabels> | null>();

  protected readonly templates = contentChildren(RcUpdateTemplate);
  protected readonly view: Signal<UpdateView> = injectUpdateView(this.labels);

  constructor() {
    preloadPanel();
  }
}
