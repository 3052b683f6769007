import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { ExposureLog } from '../config/exposure-log';
import { SHOPPERS } from '../config/shoppers';
import { PanelSection } from './panel-section';

@Component({
  selector: 'app-experiment-section',
  imports: [PanelSection],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <app-panel-section heading="A/B test: Add or Buy">
      <span data-action class="muted">One exposure per shopper</span>
      @if (rows().length) {
        <ul aria-label="Exposures">
          @for (row of rows(); track $index) {
            <li>
              {{ row.shopper }} <span class="muted">saw </span><code>{{ row.variant }}</code>
            </li>
          }
        </ul>
      } @else {
        <p class="muted">Nobody has seen a variant yet.</p>
      }
    </app-panel-section>
  `,
  styles: `
    ul {
      display: flex;
      flex-wrap: wrap;
      gap: 0.3rem;
      list-style: none;
    }
    li {
      padding: 0.15rem 0.55rem;
      border-radius: 1rem;
      background: var(--sunken);
    }
  `,
})
export class ExperimentSection {
  readonly #log = inject(ExposureLog);

  protected readonly rows = computed(() =>
    this.#log.entries().map(({ userId, variant }) => ({
      shopper: SHOPPERS.find(({ id }) => id === userId)?.label ?? userId,
      variant,
    })),
  );
}
