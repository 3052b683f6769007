import { computed, inject, Injectable, signal } from '@angular/core';
import { toText } from '../panel/format';
import { Inspector } from '../panel/inspector';
import { Pages } from '../panel/pager';
import { KeyRow } from './key-row';

const KINDS: Readonly<Record<string, (row: KeyRow) => boolean>> = {
  'All keys': () => true,
  Overridden: ({ layers }) => layers.override !== undefined,
  Waiting: ({ isWaiting }) => isWaiting,
  'With an issue': ({ issue }) => !!issue,
  Undeclared: ({ key }) => !key,
};

/** Which keys are listed, and which one is open. */
@Injectable()
export class KeyFilter {
  readonly #rows = inject(Inspector).rows;
  readonly #texts = new WeakMap<KeyRow, string>();

  readonly kinds = Object.keys(KINDS);
  readonly query = signal('');
  readonly kind = signal(this.kinds[0]);
  readonly group = signal('');
  readonly selectedName = signal<string | undefined>(undefined);

  /** The chosen group stays on offer when its last key has gone, so that it can be left. */
  readonly groups = computed(() =>
    [...new Set([...this.#rows().map(({ group }) => group), this.group()])].filter(Boolean),
  );
  readonly selected = computed(() => this.#rows().find(({ name }) => name === this.selectedName()));
  readonly pages = new Pages(
    computed(() => {
      const words = this.query().toLowerCase().split(/\s+/).filter(Boolean);
      const [isOfKind, group] = [KINDS[this.kind()], this.group()];
      return this.#rows().filter(
        (row) =>
          isOfKind(row) &&
          (!group || row.group === group) &&
          words.every((word) => this.#textOf(row).includes(word)),
      );
    }),
    () => [this.query(), this.kind(), this.group()],
  );

  #textOf(row: KeyRow): string {
    let text = this.#texts.get(row);
    if (text === undefined) {
      const { name, title, description, value, layers, conditions, experiment } = row;
      text = [name, title, description, value, ...Object.values(layers), conditions, experiment?.id]
        .flat()
        .map((part) => toText(part))
        .join('\n')
        .toLowerCase();
      this.#texts.set(row, text);
    }
    return text;
  }
}
