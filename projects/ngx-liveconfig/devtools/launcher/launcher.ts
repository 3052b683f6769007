import { DOCUMENT } from '@angular/common';
import {
  afterNextRender,
  ApplicationRef,
  ChangeDetectionStrategy,
  Component,
  createComponent,
  DestroyRef,
  effect,
  ElementRef,
  EnvironmentInjector,
  inject,
  Injector,
  NgZone,
  PendingTasks,
  signal,
  untracked,
  viewChild,
  ViewContainerRef,
  ViewEncapsulation,
} from '@angular/core';
import { Host, openSession, SESSION } from './session';
import { focusedElement, stayUsable } from './stay-usable';

/** The button that loads the panel, and the place where the panel appears. */
@Component({
  selector: 'rc-devtools',
  changeDetection: ChangeDetectionStrategy.OnPush,
  // The app's own styles stay out.
  encapsulation: ViewEncapsulation.ShadowDom,
  template: `
    <div [class]="corner" [hidden]="session.isOpen() && isLoaded()">
      <p aria-live="assertive">{{ problem() }}</p>
      @if (corner !== 'none') {
        <button
          #button
          type="button"
          title="Open config devtools"
          aria-label="Open config devtools"
          aria-haspopup="dialog"
          (click)="session.host.devtools.open()"
        >
          <svg viewBox="0 0 20 20" aria-hidden="true">
            <path d="M3 6h7m4 0h3M3 14h3m4 0h7" />
            <circle cx="12" cy="6" r="2" />
            <circle cx="8" cy="14" r="2" />
          </svg>
        </button>
      }
    </div>
    <ng-container #outlet />
  `,
  styleUrl: './launcher.css',
})
export class Launcher {
  readonly #document = inject(DOCUMENT);
  readonly #injector = inject(Injector);
  readonly #zone = inject(NgZone);
  readonly #tasks = inject(PendingTasks);
  #isRequested = false;
  #isDestroyed = false;

  protected readonly session = inject(SESSION);
  protected readonly corner = this.session.host.launcher ?? 'bottom-right';
  protected readonly isLoaded = signal(false);
  protected readonly problem = signal('');
  protected readonly button = viewChild<ElementRef<HTMLElement>>('button');
  protected readonly outlet = viewChild.required('outlet', { read: ViewContainerRef });

  constructor() {
    inject(DestroyRef).onDestroy(() => (this.#isDestroyed = true));
    effect((onCleanup) => {
      if (!this.session.isOpen()) return;
      const opener = focusedElement(this.#document);
      if (!this.#isRequested) untracked(() => void this.#load().finally(this.#tasks.add()));
      onCleanup(() => this.session.isOpen() || this.#returnFocus(opener));
    });
  }

  async #load(): Promise<void> {
    this.#isRequested = true;
    this.problem.set('');
    const chunk = await import('../panel/panel').catch(() => undefined);
    if (this.#isDestroyed) return;
    if (chunk) {
      this.#zone.run(() => this.outlet().createComponent(chunk.Panel));
      this.isLoaded.set(true);
    } else {
      this.#isRequested = false;
      this.problem.set('The devtools could not be loaded. Check the connection, and reload.');
      this.session.host.devtools.close();
    }
  }

  #returnFocus(opener: HTMLElement | null): void {
    const isLost = (): boolean => this.#document.activeElement === this.#document.body;
    afterNextRender(
      () => {
        if (isLost()) opener?.focus();
        // The opener may be gone, or behind a dialog.
        if (isLost()) this.button()?.nativeElement.focus();
      },
      { injector: this.#injector },
    );
  }
}

/** Adds the launcher to the page, for as long as the injector lives. */
export function mountLauncher(host: Host, injector: EnvironmentInjector): void {
  if (host.engine.lifetime.closed) return;
  const zone = injector.get(NgZone);
  const providers = [{ provide: SESSION, useValue: openSession(host) }];
  zone.run(() => {
    const launcher = createComponent(Launcher, {
      environmentInjector: injector,
      elementInjector: Injector.create({ providers }),
    });
    const remove = zone.runOutsideAngular(() => stayUsable(launcher.location.nativeElement));
    injector.get(ApplicationRef).attachView(launcher.hostView);
    injector.get(DestroyRef).onDestroy(() => {
      remove();
      launcher.destroy();
    });
  });
}
