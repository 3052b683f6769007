import { ChangeDetectionStrategy, Component, input } from '@angular/core';

const PATHS = {
  up: 'M6 14.5l6-6 6 6',
  down: 'M6 9.5l6 6 6-6',
  more: 'M9.5 6l6 6-6 6',
  remove: 'M6.5 6.5l11 11m0-11-11 11',
  undo: 'M9 5 4.5 9.5 9 14M5 9.5h9.5a4.75 4.75 0 0 1 0 9.5H11',
};

/** A picture for a button that has its name in `aria-label`. */
@Component({
  selector: 'app-icon',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `<svg viewBox="0 0 24 24" aria-hidden="true"><path [attr.d]="paths[name()]" /></svg>`,
  styles: `
    :host {
      display: flex;
    }
    svg {
      fill: none;
      stroke: currentColor;
      stroke-width: 2;
      stroke-linecap: round;
      stroke-linejoin: round;
    }
  `,
})
export class Icon {
  readonly name = input.required<keyof typeof PATHS>();

  protected readonly paths = PATHS;
}
