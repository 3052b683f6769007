import { ChangeDetectionStrategy, Component, effect, inject } from '@angular/core';
import { MatProgressBar } from '@angular/material/progress-bar';
import { MatTabsModule } from '@angular/material/tabs';
import { Title } from '@angular/platform-browser';
import { GateView } from './gate/gate-view';
import { HistoryView } from './history/history-view';
import { Notices } from './shell/notices';
import { TopBar } from './shell/top-bar';
import { ApiClient } from './state/api-client';
import { ConsoleStore } from './state/console-store';
import { TargetingView } from './targeting/targeting-view';
import { ValuesView } from './values/values-view';

const TABS = ['#values', '#gate', '#targeting', '#history'];

@Component({
  selector: 'app-root',
  imports: [
    GateView,
    HistoryView,
    MatProgressBar,
    MatTabsModule,
    Notices,
    TargetingView,
    TopBar,
    ValuesView,
  ],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <header>
      <app-top-bar [inert]="api.isCutOff()" />
      <app-notices />
    </header>
    <!-- An edit that the command cannot keep would be lost with this address. -->
    <main [inert]="api.isCutOff()">
      @if (store.view()) {
        <mat-tab-group
          mat-stretch-tabs="false"
          animationDuration="0ms"
          disablePagination
          [selectedIndex]="tab"
          (selectedIndexChange)="show($event)"
        >
          <mat-tab label="Values">
            <div class="page fitted"><app-values-view /></div>
          </mat-tab>
          <mat-tab label="Gate">
            <div *matTabContent class="page"><app-gate-view /></div>
          </mat-tab>
          <mat-tab label="Targeting">
            <div *matTabContent class="page"><app-targeting-view /></div>
          </mat-tab>
          <mat-tab label="History">
            <div *matTabContent class="page"><app-history-view /></div>
          </mat-tab>
        </mat-tab-group>
      } @else if (!store.failure()) {
        <mat-progress-bar mode="indeterminate" aria-label="Reading the target" />
      }
    </main>
  `,
  styles: `
    :host {
      display: flex;
      flex-direction: column;
      max-width: 76rem;
      height: 100dvh;
      min-height: 30rem;
      margin: auto;
    }
    header {
      padding: 12px 16px 4px;
    }
    main {
      flex: 1;
      min-height: 0;
    }
    main[inert] {
      opacity: 0.5;
    }
    mat-tab-group {
      height: 100%;
    }
    /* Material gives these parts no tokens. */
    :host ::ng-deep .mat-mdc-tab-body-wrapper {
      flex: 1;
    }
    @media (max-width: 420px) {
      :host ::ng-deep .mat-mdc-tab {
        flex-grow: 1 !important;
        min-width: 0;
        padding: 0 8px;
      }
    }
    .page {
      box-sizing: border-box;
      padding: 16px;
    }
    .fitted {
      height: 100%;
      padding-bottom: 0;
    }
  `,
})
export class App {
  protected readonly api = inject(ApiClient);
  protected readonly store = inject(ConsoleStore);
  protected tab = Math.max(0, TABS.indexOf(location.hash));

  constructor() {
    const title = inject(Title);
    effect(() => title.setTitle(`${this.store.target()?.name ?? 'Console'} · liveconfig`));
  }

  protected show(tab: number): void {
    this.tab = tab;
    history.replaceState(null, '', TABS[tab]);
  }
}
