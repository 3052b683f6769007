import { ScrollingModule } from '@angular/cdk/scrolling';
import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { MatCheckbox } from '@angular/material/checkbox';
import { MatDialog } from '@angular/material/dialog';
import { Field } from '../shared/field';
import { count } from '../shared/format';
import { injectIsNarrow } from '../shared/inject-is-narrow';
import { ValueRow } from '../state/api';
import { ConsoleStore } from '../state/console-store';
import { AddValueDialog } from './add-value-dialog';
import { ValueRowView } from './value-row';

/** A row, or the heading of a group. */
interface Item {
  readonly id: string;
  readonly row?: ValueRow;
  readonly heading?: string;
}

function toItems(rows: readonly ValueRow[]): Item[] {
  const groups = new Map<string | undefined, ValueRow[]>([[undefined, []]]);
  for (const row of rows)
    (groups.get(row.group) ?? groups.set(row.group, []).get(row.group))?.push(row);
  return [...groups].flatMap(([group, members]) => [
    ...(group === undefined ? [] : [{ id: `group ${group}`, heading: group }]),
    ...members.map((row) => ({ id: `row ${row.name}`, row })),
  ]);
}

/** Every name, searchable and in its group. Only the rows in sight exist. */
@Component({
  selector: 'app-values-view',
  imports: [Field, MatButton, MatCheckbox, ScrollingModule, ValueRowView],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @if (store.view()?.isEmpty) {
      <section class="card inline start">
        <div class="grow">
          <h2>Nothing is published here yet</h2>
          <p class="quiet">
            @if (store.view()?.hasKeys) {
              Apps run on their defaults. Start from those, and nothing changes for anyone.
            } @else {
              Add a value, or start the console with --keys to begin from the app's defaults.
            }
          </p>
        </div>
        @if (store.view()?.hasKeys) {
          <button matButton="filled" (click)="store.startFromDefaults()">
            Start from the app's defaults
          </button>
        }
      </section>
    }
    <div class="inline">
      <app-field
        class="grow"
        label="Search values"
        type="search"
        [value]="query()"
        (edited)="query.set($event)"
      />
      <button matButton="tonal" (click)="add()">Add a value</button>
    </div>
    <div class="inline">
      <p class="quiet grow" role="status">{{ summary() }}</p>
      <mat-checkbox [checked]="isChangedOnly()" (change)="isChangedOnly.set($event.checked)"
        >Changed only</mat-checkbox
      >
    </div>
    <cdk-virtual-scroll-viewport [itemSize]="height()" minBufferPx="200" maxBufferPx="400">
      <div
        *cdkVirtualFor="let item of items(); trackBy: idOf; templateCacheSize: 0"
        class="item"
        [style.height.px]="height()"
      >
        @if (item.row) {
          <app-value-row [row]="item.row" />
        } @else {
          <h2 class="clipped">{{ item.heading }}</h2>
        }
      </div>
    </cdk-virtual-scroll-viewport>
  `,
  styles: `
    :host {
      display: flex;
      flex-direction: column;
      gap: 2px;
      height: 100%;
    }
    .start {
      margin-bottom: 12px;
    }
    cdk-virtual-scroll-viewport {
      flex: 1;
      min-height: 12rem;
      border-top: var(--line);
    }
    .item {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      /* The viewport's content would grow with its longest line. */
      contain: inline-size;
    }
    h2.clipped {
      align-self: end;
      padding: 8px 16px;
      border-bottom: var(--line);
      color: var(--mat-sys-primary);
    }
  `,
})
export class ValuesView {
  readonly #dialog = inject(MatDialog);
  readonly #isNarrow = injectIsNarrow();
  protected readonly store = inject(ConsoleStore);
  protected readonly query = signal('');
  protected readonly isChangedOnly = signal(false);
  protected readonly height = computed(() => (this.#isNarrow() ? 96 : 60));

  readonly #matches = computed(() => {
    const words = this.query().toLowerCase().split(/\s+/).filter(Boolean);
    return (this.store.view()?.values ?? []).filter(
      ({ name, group = '', description = '', isChanged, problem }) => {
        const text = words.length ? `${name} ${group} ${description}`.toLowerCase() : '';
        return (
          (!this.isChangedOnly() || isChanged || problem) &&
          words.every((word) => text.includes(word))
        );
      },
    );
  });
  protected readonly items = computed(() => toItems(this.#matches()));
  protected readonly summary = computed(() => {
    const [{ length: shown }, { size }] = [this.#matches(), this.store.rows()];
    return `${shown < size ? `${shown.toLocaleString('en')} of ` : ''}${count(size, 'value')}`;
  });

  protected idOf(_: number, { id }: Item): string {
    return id;
  }

  protected add(): void {
    this.#dialog
      .open<AddValueDialog, void, string>(AddValueDialog, { width: '30rem' })
      .afterClosed()
      .subscribe((name) => name && this.query.set(name));
  }
}
