import { ChangeDetectionStrategy, Component, computed, input, output } from '@angular/core';
import { parseIfJson, toBlock } from '../panel/format';
import { ExplanationSteps } from './explanation-steps';
import { KeyRow, LAYERS, reasonOf } from './key-row';
import { OverrideEditor } from './override-editor';

@Component({
  selector: 'rc-devtools-key-detail',
  imports: [ExplanationSteps, OverrideEditor],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: {
    class: 'detail scroller',
    role: 'group',
    'aria-labelledby': 'key-name',
    '(keydown.escape)': 'close($event)',
  },
  template: `
    @let shown = row();
    <div class="heading">
      <h3 id="key-name" tabindex="-1">{{ shown.name || '""' }}</h3>
      <span class="badge">{{ shown.key?.type ?? 'undeclared' }}</span>
      @if (shown.key?.activation) {
        <span class="badge">immediate</span>
      }
      <button type="button" class="icon" aria-label="Close details" (click)="close($event)">
        <svg viewBox="0 0 16 16" aria-hidden="true"><path d="m4 4 8 8m0-8-8 8" /></svg>
      </button>
    </div>
    @if (shown.title) {
      <strong>{{ shown.title }}</strong>
    }
    @if (shown.description) {
      <p class="muted">{{ shown.description }}</p>
    }
    <div class="result">
      <pre>{{ value() }}</pre>
      <span class="reason" [attr.data-winner]="shown.winner">{{ reason() }}</span>
    </div>
    @if (shown.issue) {
      <p class="note issue">{{ shown.issue }}</p>
    }
    @if (!shown.key) {
      <p class="note">
        No key has declared this name so far. It may be misspelt, unused, or read by a lazy route.
      </p>
    }
    <rc-devtools-editor [row]="shown" />

    @if (shown.madeBy.active; as evaluation) {
      <rc-devtools-steps
        heading="Conditions of the active value"
        [name]="shown.name"
        [evaluation]="evaluation"
      />
    } @else if (shown.isUnexplained) {
      <p class="note">
        The active value was chosen before this page was loaded, so its condition is not known.
      </p>
    }
    @if (shown.madeBy.fetched !== shown.madeBy.active && shown.madeBy.fetched; as evaluation) {
      <rc-devtools-steps
        heading="Conditions of the fetched value"
        [name]="shown.name"
        [evaluation]="evaluation"
      />
    }

    <h4>Layers</h4>
    <dl class="facts">
      @for (layer of layers(); track layer.label) {
        <dt>{{ layer.label }}</dt>
        <dd>
          <pre>{{ layer.text }}</pre>
        </dd>
      }
    </dl>
  `,
})
export class KeyDetail {
  readonly row = input.required<KeyRow>();
  readonly closed = output();

  protected readonly value = computed(() => toBlock(this.row().value));
  protected readonly reason = computed(() => reasonOf(this.row()));
  protected readonly layers = computed(() => {
    const { key, layers } = this.row();
    return LAYERS.map(({ id, label }) => ({
      label,
      text: toBlock(key?.type === 'json' ? parseIfJson(layers[id]) : layers[id]),
    }));
  });

  protected close(event: Event): void {
    // Escape closes one thing at a time.
    event.preventDefault();
    event.stopPropagation();
    this.closed.emit();
  }
}
