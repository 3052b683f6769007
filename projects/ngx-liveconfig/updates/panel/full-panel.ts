import { NgTemplateOutlet } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, input, TemplateRef } from '@angular/core';
import { UpdateSurface } from '../gate/update-state';
import { UpdateView } from '../ui/update-view';
import { UpdateNotes } from './update-notes';

const ICONS: Readonly<Record<UpdateSurface, string>> = {
  maintenance: 'M3.5 20h17M6 20l4.6-16h2.8L18 20M8.9 10h6.2M7.5 15h9',
  maintenanceNotice: 'M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M12 7.5V12l3 2',
  forceUpdate: 'M12 3l7.5 3v6c0 4.2-3 7.5-7.5 9-4.5-1.5-7.5-4.8-7.5-9V6zM12 15.5v-7m-3 3 3-3 3 3',
  optionalUpdate: 'M12 4v11m-4.5-4.5L12 15l4.5-4.5M5 19.5h14',
  patchReady: 'M19.5 14a7.75 7.75 0 1 1-1.8-7.2L20 9m0-5v5h-5',
};

/** The built-in content of a surface, with its icon, versions, notes and styles. */
@Component({
  selector: 'rc-update-full-panel',
  imports: [NgTemplateOutlet, UpdateNotes],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './full-panel.html',
  styleUrl: './full-panel.css',
})
export class FullPanel {
  readonly view = input.required<UpdateView>();
  readonly icon = input<TemplateRef<unknown>>();
  /** One row, without versions and notes. */
  readonly isCompact = input(false);

  protected readonly icons = ICONS;
  protected readonly isUpdate = computed(() => {
    const { surface } = this.view().state;
    return surface !== 'maintenance' && surface !== 'maintenanceNotice';
  });
  protected readonly progress = computed(() =>
    this.isUpdate() ? this.view().state.progress : 'none',
  );

  /** A busy button is not disabled, since that would drop the focus. */
  protected updateUnlessBusy(): void {
    if (this.progress() !== 'updating') void this.view().update();
  }
}
