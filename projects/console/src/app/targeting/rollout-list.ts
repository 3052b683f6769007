import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { time } from '../shared/format';
import { ReachBar } from '../shared/reach-bar';
import { ConsoleStore } from '../state/console-store';
import { injectOpenValue } from '../values/value-dialog';

const PAGE = 5;

/** The names that reach only some users by chance, each with its shares. */
@Component({
  selector: 'app-rollout-list',
  imports: [MatButton, ReachBar],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'stack' },
  template: `
    <h2>Rollouts and experiments</h2>
    @for (row of rows().slice(0, limit()); track row.name) {
      <div class="card stack">
        <div class="inline">
          <h3 class="grow">
            <code>{{ row.name }}</code>
          </h3>
          <span class="tag" [class.draft]="row.isChanged">{{
            row.rollout ? row.rollout.percentage + '% rollout' : 'experiment'
          }}</span>
          <button matButton [attr.aria-label]="'Change ' + row.name" (click)="open(row.name)">
            Change
          </button>
        </div>
        <app-reach-bar [name]="row.name" />
        @for (step of row.rollout?.ramp; track step.at) {
          <p>It grows to {{ step.percentage }}% on {{ time(step.at) }}.</p>
        }
      </div>
    } @empty {
      <p class="quiet">There are none. To start one, open the details of a value.</p>
    }
    @if (rows().length > limit()) {
      <div>
        <button matButton (click)="limit.set(limit() + page)">
          Show more of {{ rows().length }}
        </button>
      </div>
    }
  `,
})
export class RolloutList {
  readonly #store = inject(ConsoleStore);
  protected readonly open = injectOpenValue();
  protected readonly time = time;
  protected readonly page = PAGE;
  protected readonly limit = signal(PAGE);
  protected readonly rows = computed(() =>
    (this.#store.view()?.values ?? []).filter(
      ({ rollout, branches }) => rollout || branches.some(({ experiment }) => experiment),
    ),
  );
}
