import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { PotDrawing } from './pot-drawing';

@Component({
  selector: 'app-page-banner',
  imports: [PotDrawing],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <div class="words">
      <h1>{{ heading() }}</h1>
      <p>{{ text() }}</p>
    </div>
    <div class="shelf">
      <app-pot-drawing shape="bottle" />
      <app-pot-drawing shape="vase" />
      <app-pot-drawing shape="jar" />
    </div>
  `,
  styles: `
    :host {
      display: flex;
      align-items: center;
      justify-content: space-between;
      min-height: 10.5rem;
      overflow: hidden;
      border-radius: 1rem;
      background: var(--accent);
      color: var(--surface);
    }
    .words {
      padding: 1.5rem clamp(1.25rem, 3vw, 2.25rem);
      overflow-wrap: anywhere;
    }
    h1 {
      margin-bottom: 0.5rem;
      font-size: clamp(1.8rem, 3vw, 2.5rem);
      letter-spacing: -0.03em;
    }
    .shelf {
      display: flex;
      flex: none;
      align-self: end;
      height: 9.25rem;
      margin: 0 1.5rem -0.4rem 3rem;
      color: color-mix(in srgb, var(--accent) 55%, var(--surface));
    }
    app-pot-drawing {
      width: 11rem;
      margin: 0 -2.7rem;
    }
    app-pot-drawing:nth-child(2) {
      z-index: 0;
      color: color-mix(in srgb, var(--accent) 30%, var(--surface));
    }
    @media (width < 40rem), (60rem <= width < 72rem) {
      .shelf {
        display: none;
      }
    }
  `,
})
export class PageBanner {
  readonly heading = input.required<string>();
  readonly text = input.required<string>();
}
