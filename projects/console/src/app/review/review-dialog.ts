import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { MatButton } from '@angular/material/button';
import {
  MAT_DIALOG_DATA,
  MatDialog,
  MatDialogModule,
  MatDialogRef,
} from '@angular/material/dialog';
import { MatProgressBar } from '@angular/material/progress-bar';
import { MatSnackBar } from '@angular/material/snack-bar';
import { ChangeList } from '../shared/change-list';
import { Field } from '../shared/field';
import { count, percent } from '../shared/format';
import { GateStates } from '../shared/gate-states';
import { Clash, Output, Proposal } from '../state/api';
import { ApiClient, Refusal } from '../state/api-client';
import { ConsoleStore } from '../state/console-store';
import { injectCall } from '../state/inject-call';

const MAX_REACHES = 8;

const idOf = ({ label, theirs }: Clash): string => JSON.stringify([label, theirs]);

/** A rollback or a promotion. Without one, it is the draft that is reviewed. */
type Other = Exclude<Proposal, { kind: 'draft' }> | null;

/** The one way to a write: what changes, for whom, and what the gate does then. */
@Component({
  selector: 'app-review-dialog',
  imports: [ChangeList, Field, GateStates, MatButton, MatDialogModule, MatProgressBar],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './review-dialog.html',
  styles: `
    footer {
      padding: 12px 24px 0;
    }
    .clash {
      border-color: var(--mat-sys-error);
    }
    .basis {
      font: var(--mat-sys-body-small);
    }
  `,
})
export class ReviewDialog {
  readonly #api = inject(ApiClient);
  readonly #store = inject(ConsoleStore);
  readonly #dialog = inject<MatDialogRef<ReviewDialog, Output<'publish'>>>(MatDialogRef);
  readonly #other = inject<Other>(MAT_DIALOG_DATA);
  readonly #input = computed(() => ({
    target: this.target,
    proposal: this.#other ?? ({ kind: 'draft', draft: this.#store.draft() } as const),
  }));

  protected readonly target = this.#store.target()?.name ?? '';
  protected readonly title = !this.#other
    ? 'Review the draft'
    : this.#other.kind === 'rollback'
      ? `Roll back to version ${this.#other.version}`
      : `Promote ${this.#other.from}`;
  protected readonly review = injectCall('review', this.#input);
  protected readonly reason = signal('');
  protected readonly refusal = signal('');
  protected readonly isPublishing = signal(false);
  protected readonly count = count;
  protected readonly percent = percent;

  /** A choice holds only for the change of theirs that it was made about. */
  readonly #overruled = signal<readonly string[]>([]);
  protected readonly clashes = computed(() =>
    (this.review.value()?.clashes ?? []).filter(
      (clash) => !this.#overruled().includes(idOf(clash)),
    ),
  );
  protected readonly reaches = computed(() => {
    const all = this.review.value()?.reach.byName ?? [];
    return all.length > 1 ? [...all].sort((a, b) => b[1] - a[1]).slice(0, MAX_REACHES) : [];
  });
  protected readonly isReady = computed(() => {
    const review = this.review.value();
    const isSettled = !this.review.isLoading() && !this.review.error() && !this.isPublishing();
    return isSettled && !!review?.changes.total && !review.errors.length && !this.clashes().length;
  });

  protected keepMine(clash: Clash): void {
    this.#overruled.update((ids) => [...ids, idOf(clash)]);
  }

  protected keepTheirs({ edits }: Clash): void {
    this.#store.setEdits(this.#store.draft().edits.filter((_, index) => !edits.includes(index)));
  }

  protected async publish(ticket: string): Promise<void> {
    if (!this.isReady()) return;
    this.isPublishing.set(true);
    this.refusal.set('');
    this.#dialog.disableClose = true;
    try {
      const result = await this.#api.call('publish', {
        ...this.#input(),
        ticket,
        reason: this.reason(),
      });
      this.#dialog.close(result);
      if (!this.#other) this.#store.setEdits([]);
    } catch (error) {
      const isOvertaken = error instanceof Refusal && error.status === 409;
      const news =
        'Nothing was published, because someone else has just published. Review it again.';
      this.refusal.set(isOvertaken ? news : (error as Error).message);
      this.review.reload();
      this.isPublishing.set(false);
      this.#dialog.disableClose = false;
    }
    await this.#store.refresh();
  }
}

/** Gives the function that opens a review. After a publish, it offers the way back. */
export function injectOpenReview(): (other?: Other) => void {
  const dialog = inject(MatDialog);
  const snackBar = inject(MatSnackBar);
  const announce = ({ version = 0, warning = '' }: Output<'publish'>): void => {
    snackBar
      .open(`Version ${version} is live. ${warning}`, version > 1 ? 'Undo…' : 'Close', {
        duration: 15_000,
      })
      .onAction()
      .subscribe(() => version > 1 && open({ kind: 'rollback', version: version - 1 }));
  };
  const open = (data: Other = null): void => {
    snackBar.dismiss();
    dialog
      .open<ReviewDialog, Other, Output<'publish'>>(ReviewDialog, {
        data,
        width: '46rem',
        autoFocus: 'first-heading',
      })
      .afterClosed()
      .subscribe((result) => result && announce(result));
  };
  return open;
}
