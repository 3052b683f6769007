import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { ConfigEvent } from 'ngx-liveconfig/core';
import { toLine } from '../panel/format';
import { Inspector } from '../panel/inspector';
import { Pager, Pages } from '../panel/pager';

const MAX_NAMES = 8;

function describe(event: ConfigEvent): string {
  if ('error' in event) {
    return `${'sourceName' in event ? `${event.sourceName}: ` : ''}${event.error.message}`;
  }
  if (event.type === 'ready') {
    return `after ${event.status.startupDuration} ms, with ${event.status.origin} values`;
  }
  if (event.type === 'activated') {
    const more = event.names.length - MAX_NAMES;
    return event.names.slice(0, MAX_NAMES).join(', ') + (more > 0 ? ` and ${more} more` : '');
  }
  return Object.entries(event)
    .filter(([name, value]) => name !== 'type' && value !== undefined)
    .map(([name, value]) => `${name}: ${toLine(value)}`)
    .join(', ');
}

@Component({
  selector: 'rc-devtools-timeline',
  imports: [Pager],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'column' },
  template: `
    <div class="toolbar">
      <span class="muted">The latest events, newest first</span>
      <rc-devtools-pager [pages]="pages" [scroller]="scroller" />
    </div>
    <div #scroller class="scroller" tabindex="0" role="group" aria-label="Events">
      <ol class="timeline">
        @for (line of lines(); track line.entry) {
          <li>
            <span class="muted">{{ line.time }}</span>
            <span class="badge" [class.issue]="line.isFault">{{ line.entry.event.type }}</span>
            <span>{{ line.text }}</span>
          </li>
        }
      </ol>
    </div>
  `,
})
export class TimelineView {
  protected readonly pages = new Pages(inject(Inspector).session.timeline);
  protected readonly lines = computed(() =>
    this.pages.items().map((entry) => ({
      entry,
      time: new Date(entry.at).toLocaleTimeString('en-GB'),
      text: describe(entry.event),
      isFault: 'error' in entry.event,
    })),
  );
}
