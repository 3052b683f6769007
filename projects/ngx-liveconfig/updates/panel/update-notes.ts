import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  DestroyRef,
  ElementRef,
  inject,
  input,
  signal,
  viewChild,
} from '@angular/core';
import { UpdateLabels } from '../ui/update-labels';
import { HtmlNotes } from './html-notes';

/** Release notes, folded if they do not fit. */
@Component({
  selector: 'rc-update-notes',
  imports: [HtmlNotes],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <h3>{{ labels().notes }}</h3>
    <div
      #fold
      [class.folded]="!isOpen()"
      [class.faded]="isLong() && !isOpen()"
      (focusin)="revealFocus($event)"
    >
      <div #content class="content" dir="auto">
        @if (format() === 'html') {
          <div class="html" [rcHtmlNotes]="notes()"></div>
        } @else {
          <div class="text">{{ notes() }}</div>
        }
      </div>
    </div>
    @if (isLong()) {
      <button type="button" [attr.aria-expanded]="isOpen()" (click)="isOpen.set(!isOpen())">
        {{ isOpen() ? labels().readLess : labels().readMore }}
      </button>
    }
  `,
  styleUrl: './update-notes.css',
})
export class UpdateNotes {
  readonly notes = input.required<string>();
  readonly format = input.required<'text' | 'html'>();
  readonly labels = input.required<UpdateLabels>();

  private readonly fold = viewChild.required<ElementRef<HTMLElement>>('fold');
  private readonly content = viewChild.required<ElementRef<HTMLElement>>('content');
  protected readonly isOpen = signal(false);
  protected readonly isLong = signal(false);

  constructor() {
    const destroyRef = inject(DestroyRef);
    afterNextRender(() => {
      // An app's own tests may run in a DOM without layout.
      if (typeof ResizeObserver === 'undefined') return;
      const fold = this.fold().nativeElement;
      const content = this.content().nativeElement;
      const observer = new ResizeObserver(() => {
        if (!this.isOpen()) this.isLong.set(content.offsetHeight > fold.offsetHeight + 1);
      });
      observer.observe(content);
      observer.observe(fold);
      destroyRef.onDestroy(() => observer.disconnect());
    });
  }

  /** The keyboard can reach a link below the fold. A click must not move its own target. */
  protected revealFocus({ target }: FocusEvent): void {
    if (this.isLong() && (target as Element).matches(':focus-visible')) this.isOpen.set(true);
  }
}
