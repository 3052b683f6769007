import { computed, Injectable, signal } from '@angular/core';
import { Product } from './products';

@Injectable({ providedIn: 'root' })
export class Bag {
  readonly #items = signal<readonly Product[]>([]);

  readonly count = computed(() => this.#items().length);
  readonly total = computed(() => this.#items().reduce((sum, { price }) => sum + price, 0));

  add(product: Product): void {
    this.#items.update((items) => [...items, product]);
  }

  empty(): void {
    this.#items.set([]);
  }
}
