import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { keys, THEMES } from '../config/keys';
import { PanelSection } from './panel-section';
import { RolloutSlider } from './rollout-slider';
import { ServedConfig } from './served-config';
import { Choice, ValuePicker } from './value-picker';

const ON_OFF: readonly Choice[] = [
  { label: 'On', value: true },
  { label: 'Off', value: false },
];

const BANNERS: readonly Choice[] = [
  {
    label: 'New',
    value: {
      title: 'Fresh from the kiln',
      text: 'Glazed on Monday, on your shelf by Friday.',
    },
  },
  {
    label: 'Sale',
    value: { title: 'Free shipping', text: 'On every order, until the shelves are bare.' },
  },
  { label: 'Invalid', value: { title: 404 } },
];

@Component({
  selector: 'app-server-section',
  imports: [PanelSection, RolloutSlider, ValuePicker],
  changeDetection: ChangeDetectionStrategy.OnPush,
  // Coming back from an editor, the file may have been saved.
  host: { '(window:focus)': 'served.load()' },
  template: `
    <app-panel-section heading="Change the served config" [step]="1">
      <button data-action type="button" class="quiet" (click)="served.reset()">Reset</button>
      @for (row of rows; track row.key) {
        <app-value-picker [label]="row.label" [name]="row.key.name" [choices]="row.choices" />
      }
      <app-rollout-slider label="New checkout (rollout)" [name]="keys.newCheckout.name" />
      <p class="muted">Members and trade buyers have their own theme and banner.</p>
      @if (served.problem(); as problem) {
        <p class="bad" role="alert">{{ problem }}</p>
      }
    </app-panel-section>
  `,
})
export class ServerSection {
  protected readonly served = inject(ServedConfig);
  protected readonly keys = keys;
  protected readonly rows = [
    {
      label: 'Theme',
      key: keys.theme,
      choices: THEMES.map((theme) => ({ label: theme, value: theme, theme })),
    },
    { label: 'Banner', key: keys.banner, choices: BANNERS },
    {
      label: 'Page size',
      key: keys.pageSize,
      choices: [3, 6, 9].map((value) => ({ label: `${value}`, value })),
    },
    { label: 'Outlet page', key: keys.outlet, choices: ON_OFF },
    { label: 'Payments (kill switch)', key: keys.payments, choices: ON_OFF },
  ];

  constructor() {
    this.served.load();
  }
}
