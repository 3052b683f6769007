import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { Product, SHAPES } from './products';

/** A pot, dipped in the current colour. */
@Component({
  selector: 'app-pot-drawing',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <svg viewBox="0 0 120 100" aria-hidden="true" fill-rule="evenodd">
      <ellipse cx="62" cy="90" rx="30" ry="3.5" opacity="0.14" />
      <path [attr.d]="outline()" fill="currentColor" />
      <path [attr.d]="outline()" class="foot" />
      <path [attr.d]="outline()" class="shade" />
    </svg>
  `,
  styles: `
    :host,
    svg {
      display: block;
      height: 100%;
    }
    svg {
      margin: auto;
    }
    .foot {
      fill: #e3d2b8;
      clip-path: ellipse(90% 22% at 42% 100%);
    }
    .shade {
      opacity: 0.1;
      clip-path: ellipse(42% 90% at 104% 55%);
    }
  `,
})
export class PotDrawing {
  readonly shape = input.required<Product['shape']>();

  protected readonly outline = computed(() => SHAPES[this.shape()]);
}
