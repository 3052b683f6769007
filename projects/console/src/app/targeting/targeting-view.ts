import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { ConsoleStore } from '../state/console-store';
import { ConditionList } from './condition-list';
import { PreviewAs } from './preview-as';
import { RolloutList } from './rollout-list';

/** Who gets what: the rules, and one user's outcome beside them. */
@Component({
  selector: 'app-targeting-view',
  imports: [ConditionList, PreviewAs, RolloutList],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <div class="stack rules">
      @if (store.view()?.isTemplate) {
        <app-condition-list />
      } @else {
        <p class="note">
          A flat config has rollouts, but no conditions or experiments. Those need a template.
        </p>
      }
      <app-rollout-list />
    </div>
    <app-preview-as />
  `,
  styles: `
    :host {
      display: grid;
      grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr));
      gap: 32px;
    }
    .rules {
      gap: 32px;
    }
  `,
})
export class TargetingView {
  protected readonly store = inject(ConsoleStore);
}
