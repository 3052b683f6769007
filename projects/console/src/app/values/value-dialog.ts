import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { MAT_DIALOG_DATA, MatDialog, MatDialogModule } from '@angular/material/dialog';
import { ReachBar } from '../shared/reach-bar';
import { ConsoleStore } from '../state/console-store';
import { BranchList } from './branch-list';
import { RolloutEditor } from './rollout-editor';
import { ValueEditor } from './value-editor';

/** All that there is to one name. Each change goes straight into the draft. */
@Component({
  selector: 'app-value-dialog',
  imports: [BranchList, MatButton, MatDialogModule, ReachBar, RolloutEditor, ValueEditor],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <h2 mat-dialog-title>{{ name }}</h2>
    <mat-dialog-content class="stack">
      @if (row(); as row) {
        @if (row.description) {
          <p class="quiet">{{ row.description }}</p>
        }
        <app-reach-bar [name]="name" />
        @if (row.editor.type === 'switch' || row.rollout) {
          <section class="stack">
            <h3>Rollout</h3>
            <app-rollout-editor [row]="row" />
          </section>
        }
        @if (row.editor.type !== 'switch' || !row.rollout) {
          <section class="stack">
            <h3>{{ row.branches.length ? 'For those who meet no condition' : 'Value' }}</h3>
            <app-value-editor
              [editor]="row.editor"
              [label]="name"
              [text]="row.text"
              [placeholder]="row.appDefault"
              [isInvalid]="!!row.problem"
              (edited)="store.put({ op: 'set', name, value: $event }, $event === row.liveText)"
            />
          </section>
        }
        @if (row.isParameter) {
          <section class="stack">
            <h3>By condition, where the first that is met wins</h3>
            <app-branch-list [row]="row" />
          </section>
        }
      } @else {
        <p>This name is no longer in the draft.</p>
      }
    </mat-dialog-content>
    @if (row()?.problem; as problem) {
      <p class="note bad" role="alert">{{ problem }}</p>
    }
    <mat-dialog-actions>
      @if (row(); as row) {
        @if (row.text !== undefined || row.branches.length) {
          <button matButton mat-dialog-close (click)="store.put({ op: 'unset', name })">
            Remove
          </button>
        }
        @if (row.branches.length && row.text !== undefined) {
          <button
            matButton
            (click)="store.put({ op: 'set', name, value: row.text, isForEveryone: true })"
          >
            Same for everyone
          </button>
        }
        @if (row.isChanged || row.problem) {
          <button matButton (click)="store.revert('value ' + name)">Undo</button>
        }
      }
      <button matButton="filled" mat-dialog-close>Done</button>
    </mat-dialog-actions>
  `,
  styles: `
    h2 {
      overflow-wrap: anywhere;
    }
    .note {
      margin: 8px 24px 0;
    }
  `,
})
export class ValueDialog {
  protected readonly store = inject(ConsoleStore);
  protected readonly name = inject<string>(MAT_DIALOG_DATA);
  protected readonly row = computed(() => this.store.rows().get(this.name));
}

/** Gives the function that opens a name's details. */
export function injectOpenValue(): (name: string) => void {
  const dialog = inject(MatDialog);
  return (data) =>
    void dialog.open(ValueDialog, { data, width: '42rem', autoFocus: 'first-heading' });
}
