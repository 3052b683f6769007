import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { GateInfo } from '../state/api';

/** What the gate does, for everyone and for each group for which it differs. */
@Component({
  selector: 'app-gate-states',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <ul class="stack">
      @for (state of states(); track $index) {
        <li class="note" [class]="state.isClosed ? 'bad' : state.isForcing ? 'draft' : 'good'">
          {{ state.text }}
        </li>
      }
    </ul>
  `,
})
export class GateStates {
  readonly states = input.required<readonly GateInfo[]>();
}
