import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { ReportLog } from './report-log';

@Component({
  selector: 'app-report-table',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <h2 id="reports">Reports</h2>
    <p class="muted">
      What your error tracker would get. A repeat is held back for a minute or more.
    </p>
    <table aria-labelledby="reports">
      <thead>
        <tr>
          <th scope="col">Code</th>
          <th scope="col">Severity</th>
          <th scope="col">Source</th>
        </tr>
      </thead>
      <tbody>
        @for (report of reports(); track report) {
          <tr>
            <td>
              <code>{{ report.code }}</code>
              @if (report.isMessageMissing) {
                &ngsp;<mark>had no message</mark>
              }
            </td>
            <td [class.bad]="report.severity === 'fatal'">{{ report.severity }}</td>
            <td>{{ report.source }} {{ report.status || '' }}</td>
          </tr>
        } @empty {
          <tr>
            <td colspan="3" class="muted">Nothing has broken yet.</td>
          </tr>
        }
      </tbody>
    </table>
  `,
  styles: `
    :host {
      padding: 1rem 1rem 0.4rem;
      border: 1px solid var(--line);
      border-radius: 1rem;
      background: var(--surface);
      font-size: 0.875rem;
    }
    h2 {
      margin-bottom: 0.25rem;
      font-size: 1.1rem;
    }
    table {
      width: 100%;
      margin-top: 0.5rem;
      border-collapse: collapse;
    }
    th,
    td {
      padding: 0.45rem 0;
      text-align: start;
      overflow-wrap: anywhere;
    }
    th {
      font-weight: 600;
    }
    tr > :not(:first-child) {
      width: 22%;
      padding-inline-start: 0.75rem;
      white-space: nowrap;
    }
    td {
      border-top: 1px solid var(--line);
    }
    mark {
      padding: 0.1rem 0.5rem;
      border-radius: 1rem;
      background: var(--waiting);
      color: inherit;
      font-size: 0.75rem;
      white-space: nowrap;
    }
  `,
})
export class ReportTable {
  protected readonly reports = inject(ReportLog).reports;
}
