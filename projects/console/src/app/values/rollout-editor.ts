import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { MatButton, MatIconButton } from '@angular/material/button';
import { MatSlider, MatSliderThumb } from '@angular/material/slider';
import { Field } from '../shared/field';
import { fromLocalInput, toLocalInput } from '../shared/format';
import { Icon } from '../shared/icon';
import { RampStep, Rollout, ValueRow } from '../state/api';
import { ConsoleStore } from '../state/console-store';
import { isOn } from './value-editor';

const HOUR = 3_600_000;

/** The share of users that has a flag, now and at later times. */
@Component({
  selector: 'app-rollout-editor',
  imports: [Field, Icon, MatButton, MatIconButton, MatSlider, MatSliderThumb],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'stack' },
  template: `
    @let current = rollout();
    <div class="inline">
      <mat-slider class="grow" min="0" max="100">
        <input
          matSliderThumb
          aria-label="Share of users"
          [value]="current.percentage"
          (valueChange)="put({ percentage: $event })"
        />
      </mat-slider>
      <app-field
        class="share"
        label="Percent now"
        type="number"
        [value]="current.percentage"
        (edited)="put({ percentage: +$event })"
      />
    </div>
    @for (step of current.ramp; track $index) {
      <div class="inline">
        <app-field
          class="grow"
          type="datetime-local"
          [label]="'Step ' + ($index + 1) + ', from'"
          [value]="toLocalInput(step.at)"
          (edited)="setTime($index, $event)"
        />
        <app-field
          class="share"
          type="number"
          [label]="'Percent at ' + ($index + 1)"
          [value]="step.percentage"
          (edited)="setStep($index, { percentage: +$event })"
        />
        <button
          matIconButton
          [attr.aria-label]="'Remove step ' + ($index + 1)"
          (click)="setStep($index)"
        >
          <app-icon name="remove" />
        </button>
      </div>
    }
    @if (mayGrow()) {
      <div><button matButton (click)="addStep()">Raise it later</button></div>
    }
  `,
  styles: `
    .share {
      width: 8rem;
    }
  `,
})
export class RolloutEditor {
  readonly row = input.required<ValueRow>();

  readonly #store = inject(ConsoleStore);
  protected readonly toLocalInput = toLocalInput;

  /** The draft's own edit comes first, since one with a fault is not in the view. */
  protected readonly rollout = computed((): Rollout => {
    const { name, rollout, text, appDefault } = this.row();
    const edits = this.#store.draft().edits.filter((edit) => 'name' in edit && edit.name === name);
    const last = edits.at(-1);
    if (last?.op === 'rollout') return { percentage: last.percentage, ramp: last.ramp ?? [] };
    return rollout ?? { percentage: isOn(text ?? appDefault) ? 100 : 0, ramp: [] };
  });
  protected readonly mayGrow = computed(() => {
    const { percentage, ramp } = this.rollout();
    const isOneShare = this.row().branches.some((branch) => branch.percentage !== undefined);
    return !isOneShare && (ramp.at(-1)?.percentage ?? percentage) < 100;
  });

  protected put(change: Partial<Rollout>): void {
    this.#store.put({ op: 'rollout', name: this.row().name, ...this.rollout(), ...change });
  }

  protected setTime(index: number, text: string): void {
    const at = fromLocalInput(text);
    if (at) this.setStep(index, { at });
  }

  /** Without a change, the step is removed. */
  protected setStep(index: number, change?: Partial<RampStep>): void {
    const { ramp } = this.rollout();
    this.put({
      ramp: ramp.flatMap((step, place) =>
        place !== index ? step : change ? { ...step, ...change } : [],
      ),
    });
  }

  protected addStep(): void {
    const { percentage, ramp } = this.rollout();
    const last = ramp.at(-1) ?? { percentage, at: new Date().toISOString() };
    const at = new Date(Math.ceil(Date.parse(last.at) / 60_000) * 60_000 + HOUR).toISOString();
    const next = [10, 25, 50].find((share) => share > last.percentage) ?? 100;
    this.put({ ramp: [...ramp, { at, percentage: next }] });
  }
}
