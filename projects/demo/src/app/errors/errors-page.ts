import { ChangeDetectionStrategy, Component } from '@angular/core';
import { PageBanner } from '../shop/page-banner';
import { MishapCard } from './mishap-card';
import { MISHAPS } from './mishaps';
import { ReportTable } from './report-table';

@Component({
  selector: 'app-errors-page',
  imports: [MishapCard, PageBanner, ReportTable],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <app-page-banner
      heading="Breakages"
      text="Raise an error, then reword it while it is on screen. The first has no message yet."
    />
    <div class="cards">
      @for (mishap of mishaps; track mishap.kind) {
        <app-mishap-card [mishap]="mishap" />
      }
    </div>
    <app-report-table />
  `,
  styles: `
    :host,
    .cards {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      gap: 1.25rem;
    }
    .cards {
      grid-template-columns: repeat(auto-fill, minmax(min(21rem, 100%), 1fr));
      gap: 0.75rem;
    }
  `,
})
export class ErrorsPage {
  protected readonly mishaps = MISHAPS;
}
