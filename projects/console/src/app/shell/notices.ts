import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { count, time } from '../shared/format';
import { ApiClient } from '../state/api-client';
import { ConsoleStore } from '../state/console-store';

/** What has gone wrong, or has happened elsewhere. */
@Component({
  selector: 'app-notices',
  imports: [MatButton],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @if (api.isCutOff()) {
      <p class="note bad" role="alert">
        The command has stopped, and your draft is kept. Run "liveconfig console" again and open the
        address that it prints.
      </p>
    } @else {
      @if (store.failure()) {
        <p class="note bad" role="alert">{{ store.failure() }}</p>
      }
      @for (warning of store.view()?.warnings; track warning) {
        <p class="note bad" role="alert">{{ warning }}</p>
      }
      @if (isBehind()) {
        <p class="note draft" role="status">
          Someone else has published since you began. Your draft is kept, and its review shows any
          clash.
        </p>
      }
      @if (store.offers().at(0); as offer) {
        <div class="note inline">
          <p class="grow">
            Another tab has a draft from {{ time(offer.savedAt) }}, with
            {{ count(offer.edits.length, 'edit') }}.
          </p>
          <button matButton (click)="store.discardKept(offer)">Forget it</button>
          <button matButton (click)="store.adopt(offer)">Continue it here</button>
        </div>
      }
    }
  `,
  styles: `
    .note {
      margin-top: 8px;
    }
  `,
})
export class Notices {
  protected readonly api = inject(ApiClient);
  protected readonly store = inject(ConsoleStore);
  protected readonly count = count;
  protected readonly time = time;
  protected readonly isBehind = computed(() => {
    const [{ base, edits }, view] = [this.store.draft(), this.store.view()];
    return edits.length > 0 && !!base && !!view && base.hash !== view.revision.hash;
  });
}
