import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { MatSnackBar } from '@angular/material/snack-bar';
import { injectOpenReview } from '../review/review-dialog';
import { Choice } from '../shared/choice';
import { count, time } from '../shared/format';
import { ConsoleStore } from '../state/console-store';

/** What is live, and what is waiting to be. */
@Component({
  selector: 'app-top-bar',
  imports: [Choice, MatButton],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'inline' },
  template: `
    @let view = store.view();
    <div class="grow live">
      <div class="inline">
        <h1 class="clipped" [title]="store.target()?.address ?? ''">
          {{ store.target()?.name ?? 'liveconfig' }}
        </h1>
        @if (view) {
          <span class="tag" [class]="gate().tone">{{ gate().text }}</span>
        }
      </div>
      @if (view?.latest; as latest) {
        <p class="quiet clipped">
          Version {{ latest.version }} is live since {{ time(latest.publishedAt)
          }}{{ latest.author ? ', by ' + latest.author : ''
          }}{{ latest.description ? ': ' + latest.description : '' }}
        </p>
      }
    </div>
    @if (names().length > 1) {
      <app-choice
        label="Target"
        [choices]="names()"
        [value]="store.target()?.name"
        (chosen)="open($event)"
      />
    }
    <div class="inline draft-bar">
      <p role="status" [class]="hasDraft() ? 'tag draft' : 'quiet'">{{ draftText() }}</p>
      @if (hasDraft()) {
        <button matButton (click)="discard()">Discard</button>
      }
      <button
        matButton="filled"
        disabledInteractive
        [disabled]="!hasDraft()"
        (click)="hasDraft() && review()"
      >
        Review…
      </button>
    </div>
  `,
  styles: `
    .live {
      flex-basis: 18rem;
    }
    h1 {
      max-width: 100%;
      font: var(--mat-sys-title-large);
      font-weight: 600;
    }
    app-choice {
      width: 11rem;
    }
    @media (max-width: 640px) {
      .live {
        flex-basis: 8rem;
      }
      app-choice {
        width: 7.5rem;
      }
      .draft-bar {
        flex: 1 0 100%;
        flex-wrap: nowrap;
        gap: 4px;
      }
      .draft-bar p {
        flex: 0 1 auto;
        margin-right: auto;
        white-space: normal;
      }
      .draft-bar button {
        flex: none;
      }
    }
  `,
})
export class TopBar {
  readonly #snackBar = inject(MatSnackBar);
  protected readonly store = inject(ConsoleStore);
  protected readonly review = injectOpenReview();
  protected readonly time = time;
  protected readonly names = computed(() => this.store.targets().map(({ name }) => name));
  protected readonly hasDraft = computed(() => this.store.draft().edits.length > 0);

  protected readonly draftText = computed(() => {
    if (!this.hasDraft()) return 'No changes';
    const amount = this.store.view()?.changeCount;
    return amount ? `${count(amount, 'change')} not yet live` : 'Draft';
  });

  protected readonly gate = computed(() => {
    const states = this.store.view()?.liveGate ?? [];
    const closed = states.filter(({ isClosed }) => isClosed).length;
    if (!closed) return { tone: 'good', text: 'The app is open' };
    return {
      tone: 'bad',
      text: closed < states.length ? 'Closed for some users' : 'Closed for maintenance',
    };
  });

  protected open(name: string): void {
    const address = new URL(location.href);
    address.searchParams.set('target', name);
    history.replaceState(null, '', address);
    this.#snackBar.dismiss();
    void this.store.open(this.store.targets()[this.names().indexOf(name)]);
  }

  protected discard(): void {
    const draft = this.store.draft();
    this.store.setEdits([]);
    this.#snackBar
      .open('The draft was discarded.', 'Bring it back', { duration: 15_000 })
      .onAction()
      .subscribe(() => this.store.adopt(draft));
  }
}
