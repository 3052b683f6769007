import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { MatDialogModule, MatDialogRef } from '@angular/material/dialog';
import { Field } from '../shared/field';
import { ConsoleStore } from '../state/console-store';

/** Adds a name to the draft, and closes with it. */
@Component({
  selector: 'app-add-value-dialog',
  imports: [Field, MatButton, MatDialogModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <form (submit)="add(); $event.preventDefault()">
      <h2 mat-dialog-title>Add a value</h2>
      <mat-dialog-content class="stack">
        <app-field
          label="Name"
          [isCode]="true"
          [value]="name()"
          [isInvalid]="isTaken()"
          [hint]="isTaken() ? 'This name has a value already.' : ''"
          (edited)="name.set($event.trim())"
        />
        <app-field
          label="Value"
          hint="true or false, a number, JSON or any text."
          [value]="value()"
          (edited)="value.set($event)"
        />
      </mat-dialog-content>
      <mat-dialog-actions>
        <button matButton type="button" mat-dialog-close>Cancel</button>
        <button matButton="filled" [disabled]="!name() || isTaken()">Add to the draft</button>
      </mat-dialog-actions>
    </form>
  `,
})
export class AddValueDialog {
  readonly #store = inject(ConsoleStore);
  readonly #dialog = inject(MatDialogRef);
  protected readonly name = signal('');
  protected readonly value = signal('');
  protected readonly isTaken = computed(
    () => this.#store.rows().get(this.name())?.text !== undefined,
  );

  protected add(): void {
    this.#store.put({ op: 'set', name: this.name(), value: this.value(), isNew: true });
    this.#dialog.close(this.name());
  }
}
