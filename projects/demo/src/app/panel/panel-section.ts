import { ChangeDetectionStrategy, Component, input } from '@angular/core';

@Component({
  selector: 'app-panel-section',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <div class="top">
      @if (step(); as step) {
        <span class="step">{{ step }}</span>
      }
      <h3>{{ heading() }}</h3>
      <ng-content select="[data-action]" />
    </div>
    <ng-content />
  `,
  styles: `
    :host {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      gap: 0.55rem;
      padding: 0.9rem 0;
      border-top: 1px solid var(--line);
    }
    .top {
      display: flex;
      align-items: center;
      gap: 0.5rem;
    }
    h3 {
      flex: 1;
      font-size: 0.9rem;
    }
    .step {
      display: grid;
      place-items: center;
      width: 1.3rem;
      height: 1.3rem;
      border-radius: 50%;
      background: var(--text);
      color: var(--surface);
      font-size: 0.72rem;
      font-weight: 650;
    }
  `,
})
export class PanelSection {
  readonly heading = input.required<string>();
  readonly step = input<number>();
}
