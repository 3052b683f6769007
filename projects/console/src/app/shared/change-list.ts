import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { ChangeRow } from '../state/api';
import { count } from './format';

/** What differs between two configs. */
@Component({
  selector: 'app-change-list',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <ul>
      @for (row of rows(); track $index) {
        <li>
          <code class="label">{{ row.label }}</code>
          <span class="sides">
            @if (row.before === undefined) {
              <span class="quiet">added</span>
            } @else {
              <code class="before">{{ row.before }}</code>
              <span class="quiet">{{ row.after === undefined ? 'removed' : 'becomes' }}</span>
            }
            @if (row.after !== undefined) {
              <code class="after">{{ row.after }}</code>
            }
          </span>
        </li>
      } @empty {
        <li class="quiet">No value differs.</li>
      }
      @if (total() > rows().length) {
        <li class="quiet">And {{ count(total() - rows().length, 'more change') }}.</li>
      }
    </ul>
  `,
  styles: `
    li {
      display: flex;
      flex-wrap: wrap;
      justify-content: space-between;
      gap: 4px 16px;
      padding: 8px 0;
    }
    li + li {
      border-top: var(--line);
    }
    .label {
      font-weight: 600;
    }
    .sides {
      display: flex;
      flex-wrap: wrap;
      align-items: baseline;
      gap: 4px 8px;
    }
    .before,
    .after {
      padding: 0 6px;
      border-radius: 4px;
      white-space: pre-wrap;
    }
    .before {
      background: var(--mat-sys-surface-container-high);
      color: var(--mat-sys-on-surface-variant);
    }
    .after {
      background: var(--good-surface);
      color: var(--good);
    }
  `,
})
export class ChangeList {
  readonly rows = input.required<readonly ChangeRow[]>();
  readonly total = input(0);

  protected readonly count = count;
}
