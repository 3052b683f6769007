import { DOCUMENT } from '@angular/common';
import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  inject,
  signal,
  viewChild,
  ViewEncapsulation,
} from '@angular/core';
import { KeyFilter } from '../keys/key-filter';
import { KeysView } from '../keys/keys-view';
import { Preview } from '../preview/preview';
import { PreviewView } from '../preview/preview-view';
import { ForceView } from '../views/force-view';
import { PendingView } from '../views/pending-view';
import { StatusView } from '../views/status-view';
import { TimelineView } from '../views/timeline-view';
import { Dock } from './dock';
import { Inspector } from './inspector';
import { SyncBar } from './sync-bar';

const TABS = ['Keys', 'Pending', 'Force', 'Preview as', 'Status', 'Timeline'] as const;
const PHONE_WIDTH = 720;

/** It outlives its content, so a search or a preview is still there when the panel opens again. */
@Component({
  selector: 'rc-devtools-panel',
  imports: [Dock, ForceView, KeysView, PendingView, PreviewView, StatusView, SyncBar, TimelineView],
  providers: [Inspector, KeyFilter, Preview],
  changeDetection: ChangeDetectionStrategy.OnPush,
  // These styles serve every view, and none of them reaches the app.
  encapsulation: ViewEncapsulation.ShadowDom,
  templateUrl: './panel.html',
  styleUrls: ['./controls.css', './panel.css', './views.css'],
})
export class Panel {
  protected readonly inspector = inject(Inspector);
  protected readonly isOpen = this.inspector.session.isOpen;
  protected readonly tabs = TABS;
  protected readonly tab = signal<(typeof TABS)[number]>('Keys');
  protected readonly height = signal(
    inject(DOCUMENT).documentElement.clientWidth < PHONE_WIDTH ? 75 : 48,
  );
  protected readonly tabList = viewChild<ElementRef<HTMLElement>>('tabList');

  constructor() {
    afterRenderEffect(() =>
      this.tabList()?.nativeElement.querySelector<HTMLElement>('[aria-selected=true]')?.focus(),
    );
  }

  protected moveBetweenTabs(event: KeyboardEvent, from: number): void {
    const to = { ArrowLeft: from - 1, ArrowRight: from + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const index = (to + TABS.length) % TABS.length;
    this.tab.set(TABS[index]);
    (this.tabList()?.nativeElement.children[index] as HTMLElement).focus();
  }

  protected close(event: Event): void {
    // Escape would also close a dialog that the panel stands in.
    event.preventDefault();
    this.inspector.session.host.devtools.close();
  }
}
