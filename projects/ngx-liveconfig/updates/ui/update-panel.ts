import { NgTemplateOutlet } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  input,
  PendingTasks,
  TemplateRef,
} from '@angular/core';
import { UpdateSurface } from '../gate/update-state';
import { PanelLoader } from './panel-loader';
import { PanelOutlet } from './panel-outlet';
import { plainPanelOf } from './plain-panel';
import { RcUpdateTemplate } from './rc-update-template';
import { UpdateView } from './update-view';

/** The content of a surface: the app's template, else the full panel, else texts and buttons. */
@Component({
  selector: 'rc-update-panel',
  imports: [NgTemplateOutlet, PanelOutlet],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @if (templateFor(view().state.surface); as template) {
      <ng-container *ngTemplateOutlet="template; context: { $implicit: view() }" />
    } @else {
      <ng-template [rcPanel]="fullPanel()" [rcPanelInputs]="inputs()" />
      @if (!fullPanel()) {
        <div class="plain" dir="auto">
          <h2>{{ view().title }}</h2>
          <p>{{ view().message }}</p>
          <p>{{ view().schedule }}</p>
          <p role="status">{{ plain().outcome }}</p>
          @for (button of plain().buttons; track $index) {
            <button type="button" (click)="button.run()">{{ button.label }}</button>
          }
        </div>
      }
    }
  `,
  styleUrl: './update-panel.css',
})
export class UpdatePanel {
  readonly #loader = inject(PanelLoader);

  readonly view = input.required<UpdateView>();
  readonly templates = input.required<readonly RcUpdateTemplate[]>();
  /** One row, without versions and notes. */
  readonly isCompact = input(false);

  protected readonly fullPanel = this.#loader.panel;
  protected readonly inputs = computed(() => ({
    view: this.view(),
    icon: this.templateFor('icon'),
    isCompact: this.isCompact(),
  }));
  protected readonly plain = computed(() => plainPanelOf(this.view()));

  constructor() {
    // Hydration keeps the panel that a server has rendered for as long as a task is pending.
    if (!this.fullPanel()) void this.#loader.load().then(inject(PendingTasks).add());
  }

  protected templateFor(part?: UpdateSurface | 'icon'): TemplateRef<unknown> | undefined {
    return this.templates().find((given) => given.rcUpdateTemplate() === part)?.template;
  }
}
