import { ScrollingModule } from '@angular/cdk/scrolling';
import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { MatButton, MatIconButton } from '@angular/material/button';
import { MatDialog } from '@angular/material/dialog';
import { Field } from '../shared/field';
import { count } from '../shared/format';
import { Icon } from '../shared/icon';
import { ConditionRow } from '../state/api';
import { ConsoleStore } from '../state/console-store';
import { ConditionDialog } from './condition-dialog';

const ROW_HEIGHT = 60;
const MAX_ROWS = 6.5;

/** A template's conditions, in order of priority. */
@Component({
  selector: 'app-condition-list',
  imports: [Field, Icon, MatButton, MatIconButton, ScrollingModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'stack' },
  template: `
    <div class="inline">
      <div class="grow">
        <h2>Conditions</h2>
        <p class="quiet">Where a user meets several, the highest wins.</p>
      </div>
      <button matButton="tonal" (click)="edit(null)">Add a condition</button>
    </div>
    @if (isLong()) {
      <app-field
        label="Search conditions"
        type="search"
        [value]="query()"
        (edited)="query.set($event)"
      />
    }
    @if (rows().length) {
      <cdk-virtual-scroll-viewport [itemSize]="rowHeight" [style.height.px]="height()">
        <div
          *cdkVirtualFor="let row of rows(); trackBy: nameOf"
          class="row"
          [class.changed]="row.isChanged"
          [style.height.px]="rowHeight"
        >
          <span class="quiet rank">{{ row.index + 1 }}</span>
          <div class="about">
            <p class="clipped">
              <b>{{ row.name }}</b>&ngsp;<span class="tag">{{ count(row.uses, 'value') }}</span>
            </p>
            <p
              class="clipped"
              [class]="row.problem ? 'fault' : 'quiet code'"
              [title]="row.problem ?? row.expression"
            >
              {{ row.problem ?? row.expression }}
            </p>
          </div>
          <button
            matIconButton
            disabledInteractive
            [disabled]="!row.index"
            [attr.aria-label]="'Move ' + row.name + ' up'"
            (click)="move(row.index, -1)"
          >
            <app-icon name="up" />
          </button>
          <button
            matIconButton
            disabledInteractive
            [disabled]="row.index === all().length - 1"
            [attr.aria-label]="'Move ' + row.name + ' down'"
            (click)="move(row.index, 1)"
          >
            <app-icon name="down" />
          </button>
          <button
            matIconButton
            [attr.aria-label]="'Edit the condition ' + row.name"
            (click)="edit(row)"
          >
            <app-icon name="more" />
          </button>
        </div>
      </cdk-virtual-scroll-viewport>
    }
  `,
  styles: `
    cdk-virtual-scroll-viewport {
      border-top: var(--line);
    }
    .row {
      display: flex;
      box-sizing: border-box;
      align-items: center;
      border-bottom: var(--line);
      contain: inline-size;
    }
    .changed {
      background: var(--draft-surface);
    }
    .rank {
      flex: none;
      width: 2.25rem;
      text-align: center;
    }
    .about {
      flex: 1;
      min-width: 0;
    }
  `,
})
export class ConditionList {
  readonly #store = inject(ConsoleStore);
  readonly #dialog = inject(MatDialog);
  protected readonly query = signal('');
  protected readonly rowHeight = ROW_HEIGHT;
  protected readonly count = count;
  protected readonly all = computed(() => this.#store.view()?.conditions ?? []);
  protected readonly isLong = computed(() => this.all().length > MAX_ROWS);
  protected readonly rows = computed(() => {
    const query = this.query().trim().toLowerCase();
    return this.all()
      .map((row, index) => ({ ...row, index }))
      .filter(({ name, expression }) => `${name} ${expression}`.toLowerCase().includes(query));
  });
  protected readonly height = computed(
    () => Math.min(this.rows().length, MAX_ROWS) * ROW_HEIGHT + 1,
  );

  protected nameOf(_: number, { name }: ConditionRow): string {
    return name;
  }

  protected edit(data: ConditionRow | null): void {
    this.#dialog.open(ConditionDialog, { data, width: '42rem' });
  }

  protected move(index: number, by: 1 | -1): void {
    const all = this.all();
    if (!all[index + by]) return;
    const above = all[by < 0 ? index - 1 : index + 2]?.name ?? null;
    this.#store.put({ op: 'move-condition', name: all[index].name, above });
  }
}
