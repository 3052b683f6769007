import {
  ChangeDetectionStrategy,
  Component,
  computed,
  input,
  linkedSignal,
  Signal,
  WritableSignal,
} from '@angular/core';

const PAGE_SIZE = 50;

/** A list of any length, of which one page is rendered. */
export class Pages<T> {
  readonly #wanted: WritableSignal<number>;

  readonly last = computed(() => Math.max(Math.ceil(this.all().length / PAGE_SIZE) - 1, 0));
  readonly index = computed(() => Math.min(this.#wanted(), this.last()));
  readonly start = computed(() => this.index() * PAGE_SIZE);
  readonly items = computed(() => this.all().slice(this.start(), this.start() + PAGE_SIZE));

  /** A change of `filter` returns to the first page. A change of the list alone does not. */
  constructor(
    readonly all: Signal<readonly T[]>,
    filter: () => unknown = () => undefined,
  ) {
    this.#wanted = linkedSignal({ source: filter, computation: () => 0 });
  }

  turn(by: number): void {
    this.#wanted.set(Math.min(Math.max(this.index() + by, 0), this.last()));
  }
}

@Component({
  selector: 'rc-devtools-pager',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @let list = pages();
    <span class="muted" aria-live="polite">{{ range() }}</span>
    @if (list.last()) {
      <button
        type="button"
        aria-label="Previous page"
        [attr.aria-disabled]="list.index() === 0"
        (click)="turn(-1)"
      >
        ‹
      </button>
      <button
        type="button"
        aria-label="Next page"
        [attr.aria-disabled]="list.index() === list.last()"
        (click)="turn(1)"
      >
        ›
      </button>
    }
  `,
})
export class Pager {
  readonly pages = input.required<Pages<unknown>>();
  /** What scrolls the page's rows. */
  readonly scroller = input.required<HTMLElement>();

  protected readonly range = computed(() => {
    const { all, start, items, last } = this.pages();
    const [from, to, total] = [start() + 1, start() + items().length, all().length].map((number) =>
      number.toLocaleString('en'),
    );
    return last() ? `${from}–${to} of ${total}` : `${total} shown`;
  });

  protected turn(by: number): void {
    this.pages().turn(by);
    this.scroller().scrollTop = 0;
  }
}
