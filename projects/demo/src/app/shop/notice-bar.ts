import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { Notice } from './notice';

@Component({
  selector: 'app-notice-bar',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { role: 'status' },
  template: `
    @if (notice.text(); as text) {
      <p>
        {{ text }} <button type="button" class="quiet" (click)="notice.dismiss()">Dismiss</button>
      </p>
    }
  `,
  styles: `
    :host {
      position: sticky;
      z-index: 1;
      top: 1rem;
      display: block;
    }
    p {
      display: flex;
      align-items: center;
      justify-content: space-between;
      gap: 1rem;
      margin-bottom: 1rem;
      padding: 0.6rem 1rem;
      border-radius: 0.75rem;
      background: var(--waiting);
    }
    button.quiet {
      color: inherit;
    }
  `,
})
export class NoticeBar {
  protected readonly notice = inject(Notice);
}
