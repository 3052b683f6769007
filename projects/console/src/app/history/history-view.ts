import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  linkedSignal,
  signal,
} from '@angular/core';
import { MatButton } from '@angular/material/button';
import { injectOpenReview } from '../review/review-dialog';
import { time } from '../shared/format';
import { ConsoleStore } from '../state/console-store';
import { injectCall } from '../state/inject-call';
import { VersionChanges } from './version-changes';

const PAGE = 20;

/** Who changed what, when and why, with the way back to each version. */
@Component({
  selector: 'app-history-view',
  imports: [MatButton, VersionChanges],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'stack' },
  template: `
    @if (others().length) {
      <div class="note inline">
        <p class="grow">Bring the whole config of another target here, after a review.</p>
        @for (other of others(); track other.name) {
          <button matButton="outlined" (click)="review({ kind: 'promotion', from: other.name })">
            Promote {{ other.name }}…
          </button>
        }
      </div>
    }
    @if (history.error(); as error) {
      <p class="note bad" role="alert">{{ error }}</p>
    }
    <ol class="stack" aria-label="Versions">
      @for (entry of history.value(); track entry.version) {
        @let isLive = entry.version === live();
        @let isOpen = opened() === entry.version;
        <li class="card">
          <div class="inline">
            <div class="grow about">
              <h2>
                Version {{ entry.version }}
                @if (isLive) {
                  <span class="tag good">live</span>
                }
              </h2>
              <p>{{ entry.description }}</p>
              <p class="quiet">
                {{ time(entry.publishedAt) }}{{ entry.author ? ', by ' + entry.author : '' }}
              </p>
            </div>
            <button
              matButton
              [attr.aria-expanded]="isOpen"
              [attr.aria-label]="'Changes of version ' + entry.version"
              (click)="opened.set(isOpen ? undefined : entry.version)"
            >
              Changes
            </button>
            @if (!isLive) {
              <button
                matButton="outlined"
                (click)="review({ kind: 'rollback', version: entry.version })"
              >
                Roll back to {{ entry.version }}…
              </button>
            } @else if (entry.version > 1) {
              <button
                matButton="tonal"
                (click)="review({ kind: 'rollback', version: entry.version - 1 })"
              >
                Undo this change…
              </button>
            }
          </div>
          @if (isOpen) {
            <app-version-changes [version]="entry.version" />
          }
        </li>
      }
    </ol>
    @if (history.value()?.length === 0) {
      <p class="quiet">Nothing has been published here yet.</p>
    } @else if (history.value()?.length === limit()) {
      <div><button matButton (click)="limit.set(limit() + page)">Show older versions</button></div>
    }
  `,
  styles: `
    .about {
      flex-basis: 16rem;
      overflow-wrap: anywhere;
    }
  `,
})
export class HistoryView {
  readonly #store = inject(ConsoleStore);
  readonly #latest = computed(() => this.#store.view()?.revision.version);
  protected readonly review = injectOpenReview();
  protected readonly time = time;
  protected readonly page = PAGE;
  protected readonly limit = signal(PAGE);
  protected readonly live = computed(() => this.#store.view()?.latest?.version);
  protected readonly opened = linkedSignal(this.#latest);
  protected readonly others = computed(() =>
    this.#store.targets().filter((one) => one !== this.#store.target()),
  );
  protected readonly history = injectCall('history', () =>
    this.#latest() === undefined
      ? undefined
      : { target: this.#store.target()?.name ?? '', limit: this.limit() },
  );
}
