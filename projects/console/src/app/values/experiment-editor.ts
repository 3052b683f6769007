import { ChangeDetectionStrategy, Component, input, linkedSignal, output } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { Field } from '../shared/field';
import { Editor, Experiment } from '../state/api';
import { ValueEditor } from './value-editor';

/** The variants of an experiment, and how many take part. */
@Component({
  selector: 'app-experiment-editor',
  imports: [Field, MatButton, ValueEditor],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'stack' },
  template: `
    @let current = shown();
    @let isOutOfRange = current.exposure < 0 || current.exposure > 100;
    <div class="inline">
      <p class="grow">
        Experiment <code>{{ current.id }}</code>
      </p>
      <app-field
        label="Percent that take part"
        type="number"
        [value]="current.exposure"
        [isInvalid]="isOutOfRange"
        (edited)="put({ exposure: +$event })"
      />
    </div>
    @if (isOutOfRange) {
      <p class="note bad" role="alert">A percentage is from 0 to 100.</p>
    }
    @for (variant of current.variants; track variant.id) {
      <div class="inline">
        <code class="variant">{{ variant.id }}</code>
        @if (variant.value === undefined) {
          <span class="grow quiet">Keeps the value that it would have anyway.</span>
        } @else {
          <app-value-editor
            class="grow"
            [editor]="editor()"
            [label]="'Variant ' + variant.id"
            [text]="variant.value"
            (edited)="setValue(variant.id, $event)"
          />
        }
      </div>
    }
    <div><button matButton (click)="addVariant()">Add a variant</button></div>
  `,
  styles: `
    .variant {
      width: 6rem;
    }
  `,
})
export class ExperimentEditor {
  readonly experiment = input.required<Experiment>();
  readonly editor = input.required<Editor>();
  readonly edited = output<Experiment>();

  protected readonly shown = linkedSignal(() => this.experiment());

  protected put(change: Partial<Experiment>): void {
    this.shown.update((experiment) => ({ ...experiment, ...change }));
    this.edited.emit(this.shown());
  }

  protected setValue(id: string, value: string): void {
    this.put({
      variants: this.shown().variants.map((one) => (one.id === id ? { id, value } : one)),
    });
  }

  protected addVariant(): void {
    const { variants } = this.shown();
    let number = variants.length;
    while (variants.some(({ id }) => id === `variant_${number}`)) number++;
    this.put({
      variants: [...variants, { id: `variant_${number}`, value: variants.at(-1)?.value ?? '' }],
    });
  }
}
