import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  computed,
  ElementRef,
  inject,
  Injector,
} from '@angular/core';
import { toLine } from '../panel/format';
import { Inspector } from '../panel/inspector';
import { Pager } from '../panel/pager';
import { KeyDetail } from './key-detail';
import { KeyFilter } from './key-filter';
import { KeyRow, LAYERS, reasonOf } from './key-row';

export interface Line extends KeyRow {
  readonly shown: string;
  readonly reason: string;
  readonly cells: readonly string[];
}

@Component({
  selector: 'rc-devtools-keys',
  imports: [KeyDetail, Pager],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'split', '[class.has-detail]': 'filter.selected()' },
  templateUrl: './keys-view.html',
})
export class KeysView {
  readonly #element = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  readonly #injector = inject(Injector);
  readonly #inspector = inject(Inspector);

  protected readonly filter = inject(KeyFilter);
  protected readonly overrides = this.#inspector.overrides;
  protected readonly layers = LAYERS;
  protected readonly overridden = computed(() => Object.keys(this.#inspector.overridden()).length);
  protected readonly groups = computed(() => {
    const groups = new Map<string, Line[]>();
    for (const row of this.filter.pages.items()) {
      const cells = LAYERS.map(({ id }) => toLine(row.layers[id]));
      const line = { ...row, shown: toLine(row.value), reason: reasonOf(row), cells };
      groups.set(row.group, [...(groups.get(row.group) ?? []), line]);
    }
    return [...groups].map(([name, lines]) => ({ name, lines }));
  });

  protected open(name: string): void {
    this.filter.selectedName.set(name);
    this.#focusSoon(() => this.#element.querySelector('h3'));
  }

  protected closeDetail(): void {
    const button = this.#element.querySelector<HTMLElement>('[aria-expanded=true]');
    this.filter.selectedName.set(undefined);
    this.#focusSoon(() => button ?? this.#element.querySelector('input'));
  }

  #focusSoon(find: () => HTMLElement | null): void {
    afterNextRender(() => find()?.focus(), { injector: this.#injector });
  }
}
