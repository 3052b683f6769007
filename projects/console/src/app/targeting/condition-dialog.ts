import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { MAT_DIALOG_DATA, MatDialogModule } from '@angular/material/dialog';
import { Field } from '../shared/field';
import { count } from '../shared/format';
import { ConditionRow } from '../state/api';
import { ConsoleStore } from '../state/console-store';
import { injectCall } from '../state/inject-call';

const EXAMPLES = {
  Country: "device.country in ['AT', 'CH']",
  Platform: "device.os == 'ios'",
  Version: "app.version.>=(['2.1.0'])",
  Signal: "app.customSignal['plan'].exactlyMatches(['pro'])",
  Share: 'percent <= 10',
};

/** Adds or changes a condition. Its expression is checked as it is typed. */
@Component({
  selector: 'app-condition-dialog',
  imports: [Field, MatButton, MatDialogModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <h2 mat-dialog-title>{{ given?.name ?? 'Add a condition' }}</h2>
    <mat-dialog-content class="stack">
      @if (!given) {
        <app-field
          label="Name"
          [value]="name()"
          [isInvalid]="isTaken()"
          [hint]="isTaken() ? 'Another condition has this name.' : ''"
          (edited)="name.set($event.trim())"
        />
      }
      <app-field
        label="Expression"
        [rows]="3"
        [isCode]="true"
        [value]="expression()"
        [isInvalid]="!!problem()"
        (edited)="expression.set($event)"
      />
      <div class="inline">
        <span class="quiet">Add a clause:</span>
        @for (example of examples; track example[0]) {
          <button matButton="outlined" (click)="append(example[1])">{{ example[0] }}</button>
        }
      </div>
      @if (problem()) {
        <p class="note bad" role="alert">{{ problem() }}</p>
      }
    </mat-dialog-content>
    <mat-dialog-actions>
      @if (given) {
        <button
          matButton
          mat-dialog-close
          (click)="store.put({ op: 'remove-condition', name: given.name })"
        >
          Remove{{ given.uses ? ', with ' + count(given.uses, 'value') : '' }}
        </button>
      }
      <button matButton mat-dialog-close>Cancel</button>
      <button matButton="filled" mat-dialog-close [disabled]="!isReady()" (click)="save()">
        Save to the draft
      </button>
    </mat-dialog-actions>
  `,
})
export class ConditionDialog {
  protected readonly store = inject(ConsoleStore);
  protected readonly given = inject<ConditionRow | null>(MAT_DIALOG_DATA);
  protected readonly name = signal(this.given?.name ?? '');
  protected readonly expression = signal(this.given?.expression ?? '');
  protected readonly examples = Object.entries(EXAMPLES);
  protected readonly count = count;

  readonly #check = injectCall('expression', () => ({ expression: this.expression() }));
  protected readonly problem = computed(() =>
    this.expression().trim() ? this.#check.value()?.problem : '',
  );
  protected readonly isTaken = computed(
    () => !this.given && !!this.store.view()?.conditions.some(({ name }) => name === this.name()),
  );
  protected readonly isReady = computed(
    () =>
      !!this.name() &&
      !!this.expression().trim() &&
      !this.isTaken() &&
      !this.problem() &&
      !this.#check.isLoading(),
  );

  protected append(clause: string): void {
    this.expression.update((text) => (text.trim() ? `${text.trim()} && ${clause}` : clause));
  }

  protected save(): void {
    if (this.expression() === this.given?.expression) return;
    this.store.put({ op: 'condition', name: this.name(), expression: this.expression().trim() });
  }
}
