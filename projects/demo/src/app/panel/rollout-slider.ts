import { ChangeDetectionStrategy, Component, inject, input, linkedSignal } from '@angular/core';
import { ServedConfig } from './served-config';
import { rolloutOf } from './template-edits';

/** Moves the percentage of one parameter's rollout. */
@Component({
  selector: 'app-rollout-slider',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <label for="rollout-{{ name() }}">{{ label() }}</label>
    <input
      #slider
      id="rollout-{{ name() }}"
      type="range"
      step="5"
      [disabled]="percent() === undefined"
      [value]="percent() ?? 0"
      (input)="percent.set(slider.valueAsNumber)"
      (change)="served.rollOut(name(), slider.valueAsNumber)"
    />
    <span aria-hidden="true">{{ percent() ?? 0 }}%</span>
  `,
  styles: `
    :host {
      display: flex;
      align-items: center;
      gap: 0.4rem;
    }
    label {
      flex: 1;
    }
    input {
      width: 7.5rem;
      height: 1.5rem;
      margin: 0;
      accent-color: var(--accent);
    }
    span {
      min-width: 2.4rem;
      font-weight: 600;
      text-align: right;
      white-space: nowrap;
    }
  `,
})
export class RolloutSlider {
  protected readonly served = inject(ServedConfig);

  readonly label = input.required<string>();
  readonly name = input.required<string>();

  protected readonly percent = linkedSignal(
    () => rolloutOf(this.served.template(), this.name())?.percent,
  );
}
