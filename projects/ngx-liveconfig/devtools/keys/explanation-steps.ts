import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import type { ExplanationStep } from 'ngx-liveconfig/targeting';
import type { Evaluation } from '../recording/provenance';

const OUTCOMES: Record<ExplanationStep['outcome'], string> = {
  won: 'won',
  false: 'not met',
  passed: 'passed over',
  outranked: 'outranked',
};

/** Each candidate for a parameter's value, and what became of it. */
@Component({
  selector: 'rc-devtools-steps',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @if (steps().length) {
      <h4>{{ heading() }}</h4>
      <ol class="steps" [attr.aria-label]="heading()">
        @for (step of steps(); track $index) {
          <li [class.won]="step.outcome === 'won'">
            <p>
              <strong>{{ step.condition ?? 'Template default' }}</strong>&ngsp;<span
                class="badge"
                >{{ outcomes[step.outcome] }}</span
              >
            </p>
            <!-- The reason for a failure quotes the part that failed, which may be all of it. -->
            @if (step.expression && !step.reason.includes(step.expression)) {
              <code>{{ step.expression }}</code>
            }
            <p class="muted">{{ step.reason }}</p>
          </li>
        }
      </ol>
    }
  `,
})
export class ExplanationSteps {
  readonly heading = input.required<string>();
  readonly name = input.required<string>();
  readonly evaluation = input.required<Evaluation>();

  protected readonly outcomes = OUTCOMES;
  protected readonly steps = computed(() => {
    const { compiled, resolved } = this.evaluation();
    return (resolved.explain(this.name())?.steps ?? []).map((step) => ({
      ...step,
      expression: compiled.conditions.find(({ name }) => name === step.condition)?.expression,
    }));
  });
}
