import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { ChangeList } from '../shared/change-list';
import { ConsoleStore } from '../state/console-store';
import { injectCall } from '../state/inject-call';

/** What a version changed against the one before it. */
@Component({
  selector: 'app-version-changes',
  imports: [ChangeList],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @if (changes.value(); as shown) {
      <app-change-list [rows]="shown.rows" [total]="shown.total" />
    } @else {
      <p class="quiet">{{ changes.error() ?? 'Reading…' }}</p>
    }
  `,
})
export class VersionChanges {
  readonly version = input.required<number>();

  readonly #store = inject(ConsoleStore);
  protected readonly changes = injectCall('difference', () => ({
    target: this.#store.target()?.name ?? '',
    version: this.version(),
  }));
}
