import { ChangeDetectionStrategy, Component } from '@angular/core';
import { SettingRow } from './setting-row';
import { shopPreferences } from './shop-preferences';
import { SyncStatus } from './sync-status';

@Component({
  selector: 'app-settings-page',
  imports: [SettingRow, SyncStatus],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <h1>Settings</h1>
    <p class="muted">
      Change one offline, in a second tab or as another shopper, and see what follows.
    </p>

    <header>
      <h2>Your account</h2>
      <span class="muted">On all your devices <code>remote</code></span>
    </header>
    <div class="card">
      <app-setting-row
        label="Products per page"
        [preference]="preferences.pageSize"
        [options]="pageSizes"
      />
      <app-setting-row label="Sort by" [preference]="preferences.order" [options]="orders" />
      <app-sync-status />
    </div>

    <header>
      <h2>This device</h2>
      <span class="muted">For whoever shops here <code>local</code></span>
    </header>
    <div class="card">
      <app-setting-row
        label="Appearance"
        [preference]="preferences.appearance"
        [options]="appearances"
      />
    </div>

    <header>
      <h2>This visit</h2>
      <span class="muted">Until you reload or switch <code>volatile</code></span>
    </header>
    <div class="card">
      <app-setting-row
        label="Product prices"
        [preference]="preferences.hidePrices"
        [options]="prices"
      />
    </div>
  `,
  styles: `
    :host {
      display: block;
      container-type: inline-size;
    }
    h1 {
      margin: 0.5rem 0 0.35rem;
      font-size: 2rem;
      letter-spacing: -0.03em;
    }
    header {
      display: flex;
      flex-wrap: wrap;
      align-items: baseline;
      justify-content: space-between;
      gap: 0.2rem 1rem;
      margin: 1.5rem 0 0.6rem;
      font-size: 0.875rem;
    }
    h2 {
      font-size: 1.1rem;
    }
    code {
      margin-left: 0.3rem;
      padding: 0.15rem 0.5rem;
      border-radius: 1rem;
      background: var(--tint);
      color: var(--accent);
    }
    .card {
      overflow: hidden;
      border: 1px solid var(--line);
      border-radius: 1rem;
      background: var(--surface);
    }
    .card > * + * {
      border-top: 1px solid var(--line);
    }
  `,
})
export class SettingsPage {
  protected readonly preferences = shopPreferences;
  protected readonly pageSizes = [3, 6, 9, 12].map((value) => ({ label: `${value}`, value }));
  protected readonly orders = [
    { label: 'Featured', value: 'featured' },
    { label: 'Price', value: 'price' },
    { label: 'Name', value: 'name' },
  ] as const;
  protected readonly appearances = [
    { label: 'System', value: 'system' },
    { label: 'Light', value: 'light' },
    { label: 'Dark', value: 'dark' },
  ] as const;
  protected readonly prices = [
    { label: 'Show', value: false },
    { label: 'Hide', value: true },
  ];
}
