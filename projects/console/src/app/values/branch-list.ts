import { ChangeDetectionStrategy, Component, computed, inject, input, signal } from '@angular/core';
import { MatButton, MatIconButton } from '@angular/material/button';
import { Choice } from '../shared/choice';
import { Icon } from '../shared/icon';
import { BranchRow, Experiment, ValueRow } from '../state/api';
import { ConsoleStore } from '../state/console-store';
import { subjectOf } from '../state/edit-list';
import { ExperimentEditor } from './experiment-editor';
import { ValueEditor } from './value-editor';

/** What a parameter gives under each condition. */
@Component({
  selector: 'app-branch-list',
  imports: [Choice, ExperimentEditor, Icon, MatButton, MatIconButton, ValueEditor],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'stack' },
  template: `
    @let value = row();
    @for (branch of branches(); track branch.condition) {
      <div class="card stack">
        <div class="inline">
          <div class="grow">
            <h4>
              {{ branch.condition
              }}{{ branch.percentage === undefined ? '' : ', for ' + branch.percentage + '%' }}
            </h4>
            <code class="quiet">{{ expressions().get(branch.condition) }}</code>
          </div>
          <button
            matIconButton
            [attr.aria-label]="'Remove the value under ' + branch.condition"
            (click)="remove(branch.condition)"
          >
            <app-icon name="remove" />
          </button>
        </div>
        @if (branch.experiment; as experiment) {
          <app-experiment-editor
            [experiment]="experiment"
            [editor]="value.editor"
            (edited)="setExperiment(branch.condition, $event)"
          />
        } @else {
          <app-value-editor
            [editor]="value.editor"
            [label]="value.name + ' under ' + branch.condition"
            [text]="branch.text"
            [placeholder]="value.appDefault"
            (edited)="set(branch.condition, $event)"
          />
        }
      </div>
    }
    @if (unused().length) {
      <div class="inline">
        <app-choice
          class="grow"
          label="Another condition"
          none="Choose one"
          [choices]="unused()"
          [value]="next()"
          (chosen)="next.set($event)"
        />
        <button matButton [disabled]="!next()" (click)="addValue()">Give it a value</button>
        <button matButton [disabled]="!next()" (click)="addExperiment()">
          Start an experiment
        </button>
      </div>
    } @else if (!expressions().size) {
      <p class="quiet">The template has no conditions yet. Add one under Targeting.</p>
    }
  `,
  styles: `
    h4 {
      margin: 0;
    }
    .card {
      padding: 8px 8px 12px 16px;
    }
  `,
})
export class BranchList {
  readonly row = input.required<ValueRow>();

  readonly #store = inject(ConsoleStore);
  protected readonly next = signal('');
  /** The experiment that is being typed comes from the draft: a late view would undo the last keys. */
  protected readonly branches = computed((): readonly BranchRow[] => {
    const { name, branches } = this.row();
    const shown = branches.filter(({ isStep }) => !isStep);
    const last = this.#store
      .draft()
      .edits.filter((edit) => subjectOf(edit) === `value ${name}`)
      .at(-1);
    if (last?.op !== 'experiment' || !this.expressions().has(last.condition)) return shown;
    const own = { condition: last.condition, experiment: last.experiment };
    const index = shown.findIndex(({ condition }) => condition === own.condition);
    return index < 0 ? [...shown, own] : shown.map((one, place) => (place === index ? own : one));
  });
  protected readonly expressions = computed(
    () => new Map(this.#store.view()?.conditions.map(({ name, expression }) => [name, expression])),
  );
  protected readonly unused = computed(() => {
    const used = new Set(this.row().branches.map(({ condition }) => condition));
    return [...this.expressions().keys()].filter((name) => !used.has(name));
  });

  protected set(condition: string, value: string): void {
    this.#store.put({ op: 'set', name: this.row().name, value, condition });
  }

  protected setExperiment(condition: string, experiment: Experiment): void {
    this.#store.put({ op: 'experiment', name: this.row().name, condition, experiment });
  }

  protected remove(condition: string): void {
    this.#store.put({ op: 'unset', name: this.row().name, condition });
  }

  protected addValue(): void {
    this.set(this.#takeNext(), this.#firstValue());
  }

  protected addExperiment(): void {
    const variants = [{ id: 'control' }, { id: 'variant_1', value: this.#firstValue() }];
    this.setExperiment(this.#takeNext(), { id: this.row().name, exposure: 100, variants });
  }

  #firstValue(): string {
    const { text, appDefault, editor } = this.row();
    return text ?? appDefault ?? (editor.type === 'switch' ? 'false' : '');
  }

  #takeNext(): string {
    const condition = this.next();
    this.next.set('');
    return condition;
  }
}
