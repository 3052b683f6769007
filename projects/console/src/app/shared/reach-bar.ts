import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { ConsoleStore } from '../state/console-store';
import { injectCall } from '../state/inject-call';
import { percent } from './format';

/** The share of users that gets each value of a name, with the draft. */
@Component({
  selector: 'app-reach-bar',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <div class="bar" aria-hidden="true">
      @for (part of reach.value()?.shares; track $index) {
        <span [class]="colorOf(part.text, $index)" [style.flex-grow]="part.share"></span>
      }
    </div>
    <ul class="inline" [attr.aria-label]="'Who gets ' + name()">
      @for (part of reach.value()?.shares; track $index) {
        <li class="clipped">
          <span [class]="'dot ' + colorOf(part.text, $index)"></span>
          <b>{{ percent(part.share) }}</b> get
          <span [class.code]="part.text !== undefined">{{ part.text ?? "the app's default" }}</span>
        </li>
      }
    </ul>
    <p class="quiet basis">{{ reach.error() ?? reach.value()?.basis }}</p>
  `,
  styles: `
    :host {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      gap: 6px;
    }
    .bar {
      display: flex;
      gap: 2px;
      height: 12px;
      overflow: hidden;
      border-radius: 6px;
      background: var(--mat-sys-surface-container);
      forced-color-adjust: none;
    }
    .bar span {
      min-width: 3px;
    }
    li {
      max-width: 100%;
    }
    .dot {
      display: inline-block;
      margin-right: 6px;
      width: 10px;
      height: 10px;
      border-radius: 3px;
    }
    .basis {
      font: var(--mat-sys-body-small);
    }
    .off {
      background: var(--mat-sys-outline);
    }
    .color-0 {
      background: var(--mat-sys-primary);
    }
    .color-1 {
      background: light-dark(#0b8a7a, #5fd4c2);
    }
    .color-2 {
      background: light-dark(#9a4bb8, #d9a5f0);
    }
    .color-3 {
      background: light-dark(#c2456b, #f59cb5);
    }
  `,
})
export class ReachBar {
  readonly name = input.required<string>();

  readonly #store = inject(ConsoleStore);
  protected readonly percent = percent;
  protected readonly reach = injectCall('reach', () => {
    const onDraft = this.#store.onDraft();
    return onDraft && { ...onDraft, name: this.name() };
  });

  protected colorOf(text: string | undefined, index: number): string {
    if (text === undefined || text === 'false') return 'off';
    return `color-${text === 'true' ? 0 : index % 4}`;
  }
}
