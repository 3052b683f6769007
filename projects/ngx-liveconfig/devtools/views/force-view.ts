import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { ExperimentState } from 'ngx-liveconfig';
import { ForcedGateState } from 'ngx-liveconfig/core';
import { Inspector } from '../panel/inspector';

const GATE_STATES: readonly { readonly state?: ForcedGateState; readonly label: string }[] = [
  { label: 'As served' },
  { state: 'upToDate', label: 'Up to date' },
  { state: 'optionalUpdate', label: 'Optional update' },
  { state: 'forceUpdate', label: 'Forced update' },
  { state: 'patchReady', label: 'Patch ready' },
  { state: 'maintenanceNotice', label: 'Planned maintenance' },
  { state: 'maintenance', label: 'Maintenance' },
];

@Component({
  selector: 'rc-devtools-force',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'scroller cards' },
  template: `
    <div class="card">
      <h3 id="gate">Update gate</h3>
      @if (inspector.gate) {
        <p class="muted">A forced state lasts until the page is reloaded.</p>
        <div class="choices" role="group" aria-labelledby="gate">
          @for (option of gateStates; track option.label) {
            <button
              type="button"
              [attr.aria-pressed]="option.state === inspector.forcedGate()"
              (click)="forceGate(option.state)"
            >
              {{ option.label }}
            </button>
          }
        </div>
      } @else {
        <p class="note">To force a gate state, add <code>withUpdateGate()</code>.</p>
      }
    </div>
    <div class="card">
      <h3>Experiments</h3>
      @if (inspector.experiments; as experiments) {
        <p class="muted">A forced variant stays on this device, and is no exposure.</p>
        @for (experiment of inspector.allExperiments(); track experiment.id) {
          <h4>
            <code>{{ experiment.id }}</code>&ngsp;<span class="badge">{{ experiment.state }}</span>
          </h4>
          <div class="choices" role="group" [attr.aria-label]="experiment.id">
            <button
              type="button"
              [attr.aria-pressed]="forced(experiment) === undefined"
              (click)="experiments.force(experiment.id, undefined)"
            >
              As assigned ({{ experiment.assigned ?? 'none' }})
            </button>
            @for (variant of experiment.variants; track variant) {
              <button
                type="button"
                [attr.aria-pressed]="forced(experiment) === variant"
                (click)="experiments.force(experiment.id, variant)"
              >
                {{ variant }}
              </button>
            }
          </div>
        } @empty {
          <p class="note">The active config has no experiment for this user.</p>
        }
      } @else {
        <p class="note">To force a variant, add <code>withExperiments()</code>.</p>
      }
    </div>
  `,
})
export class ForceView {
  protected readonly inspector = inject(Inspector);
  protected readonly gateStates = GATE_STATES;

  protected forced({ state, variant }: ExperimentState): string | undefined {
    return state === 'forced' ? variant : undefined;
  }

  protected forceGate(state: ForcedGateState | undefined): void {
    this.inspector.forcedGate.set(state);
    this.inspector.gate?.force(state);
  }
}
