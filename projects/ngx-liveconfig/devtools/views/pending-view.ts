import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { branchOf, refusalOf } from '../keys/key-row';
import { toBlock } from '../panel/format';
import { Inspector } from '../panel/inspector';
import { Pager, Pages } from '../panel/pager';

/** What activation would change. */
@Component({
  selector: 'rc-devtools-pending',
  imports: [Pager],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'column' },
  template: `
    <div class="toolbar">
      <span class="muted">What activation would change</span>
      <rc-devtools-pager [pages]="pages" [scroller]="scroller" />
    </div>
    <div #scroller class="scroller" tabindex="0" role="group" aria-label="Pending changes">
      @if (changes().length) {
        <table class="wrapping">
          <thead>
            <tr>
              <th scope="col" class="name">Key</th>
              <th scope="col">Active</th>
              <th scope="col">Fetched</th>
            </tr>
          </thead>
          <tbody>
            @for (change of changes(); track change.name) {
              <tr>
                <th scope="row">
                  <code>{{ change.name }}</code>
                </th>
                <td>
                  <pre class="removed">{{ change.from }}</pre>
                </td>
                <td>
                  <pre class="added">{{ change.to }}</pre>
                  @if (change.branch) {
                    <p class="muted">{{ change.branch }}</p>
                  }
                  @if (change.refusal) {
                    <p class="problem">{{ change.refusal }}</p>
                  }
                </td>
              </tr>
            }
          </tbody>
        </table>
      } @else {
        <p class="empty">The fetched and the active layer are the same.</p>
      }
    </div>
  `,
})
export class PendingView {
  readonly #rows = inject(Inspector).rows;

  protected readonly pages = new Pages(
    computed(() => this.#rows().filter(({ isWaiting }) => isWaiting)),
  );
  protected readonly changes = computed(() =>
    this.pages.items().map(({ name, key, layers, madeBy }) => ({
      name,
      from: toBlock(layers.active),
      to: toBlock(layers.fetched),
      branch: ɵjson.isEqual(layers.active, layers.fetched)
        ? 'A step of its ramp has come'
        : branchOf(madeBy.fetched?.resolved.explain(name)),
      refusal: refusalOf(key, layers.fetched),
    })),
  );
}
