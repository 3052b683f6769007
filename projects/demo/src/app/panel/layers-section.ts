import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { RemoteConfig } from 'ngx-liveconfig';
import { ConfigKey } from 'ngx-liveconfig/core';
import { combineLatest } from 'rxjs';
import { keys } from '../config/keys';
import { PanelSection } from './panel-section';

function toText(value: unknown): string {
  if (value === undefined || value === null) return '–';
  return typeof value === 'object' ? Object.values(value).map(toText).join(', ') : String(value);
}

@Component({
  selector: 'app-layers-section',
  imports: [PanelSection],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <app-panel-section heading="Watch the layers" [step]="3">
      <table>
        <thead>
          <tr>
            <th scope="col">Key</th>
            <th scope="col">Default</th>
            <th scope="col">Fetched</th>
            <th scope="col">Active</th>
          </tr>
        </thead>
        <tbody>
          @for (row of rows(); track row.name) {
            <tr [class.waiting]="row.isWaiting">
              <th scope="row">{{ row.name }}</th>
              @for (cell of row.cells; track $index) {
                <td [title]="cell">{{ cell }}</td>
              }
            </tr>
          }
        </tbody>
      </table>
      @for (row of rows(); track row.name) {
        @if (row.issue; as issue) {
          <p class="bad">{{ issue.message }}</p>
        }
      }
    </app-panel-section>
  `,
  styles: `
    table {
      width: 100%;
      border-collapse: collapse;
      table-layout: fixed;
    }
    th,
    td {
      overflow: hidden;
      padding: 0.25rem 0.35rem;
      text-align: left;
      text-overflow: ellipsis;
      white-space: nowrap;
    }
    thead th {
      color: var(--muted);
      font-weight: 550;
    }
    thead th:first-child {
      width: 8.2rem;
    }
    tbody {
      font: 0.75rem/1.4 var(--mono);
    }
    tbody th {
      font-weight: 400;
    }
    tbody tr {
      border-top: 1px solid var(--sunken);
    }
    td:first-of-type {
      color: var(--muted);
    }
    .waiting td:nth-of-type(2) {
      border-radius: 0.35rem;
      background: var(--waiting);
      font-weight: 700;
    }
  `,
})
export class LayersSection {
  readonly #config = inject(RemoteConfig);
  readonly #layers = toSignal(
    combineLatest([this.#config.defaults$, this.#config.fetched$, this.#config.active$]),
    { requireSync: true },
  );

  protected readonly rows = computed(() =>
    Object.values<ConfigKey<unknown>>(keys).map((key) => ({
      name: key.name,
      cells: this.#layers().map(({ values }) => toText(values[key.name])),
      isWaiting: this.#config.pendingKeys().includes(key.name),
      issue: this.#config.details(key).issue,
    })),
  );
}
