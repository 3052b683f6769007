import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  computed,
  ElementRef,
  inject,
  input,
  viewChild,
} from '@angular/core';
import { isLive } from '../config/update-mode';
import { ServedConfig } from '../panel/served-config';
import { ERROR_PREFIX } from './shop-errors';

/** Publishes the message of one code, as a team would in its backend's console. */
@Component({
  selector: 'app-message-form',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <form (submit)="$event.preventDefault(); served.set(name(), field.value)">
      <input
        #field
        required
        autocomplete="off"
        placeholder="Say it kindly"
        [attr.aria-label]="'Message for ' + code()"
        [value]="published() ?? ''"
      />
      <button class="primary">Publish</button>
    </form>
    <p class="muted" aria-live="polite">
      @if (served.problem(); as problem) {
        <span class="bad">{{ problem }}</span>
      } @else if (published() === undefined) {
        Sets <code>{{ name() }}</code> on the server.
      } @else {
        {{ isLive ? 'Published.' : 'Published. Press Fetch in the devtools.' }}
        <button type="button" class="quiet" (click)="served.set(name(), undefined); field.focus()">
          Remove
        </button>
      }
    </p>
  `,
  styles: `
    form {
      display: flex;
      gap: 0.4rem;
      margin-block: 0.5rem 0.35rem;
    }
    input {
      flex: 1;
      min-width: 0;
      padding: 0.45em 0.7em;
      border: 1px solid var(--muted);
      border-radius: 0.6rem;
      background: var(--page);
      color: inherit;
      font: inherit;
    }
    form button {
      flex: none;
    }
    p {
      font-size: 0.8125rem;
    }
  `,
})
export class MessageForm {
  protected readonly served = inject(ServedConfig);

  readonly code = input.required<string>();

  private readonly field = viewChild.required<ElementRef<HTMLInputElement>>('field');
  protected readonly isLive = isLive();
  // A parameter's name has only letters, digits and underscores.
  protected readonly name = computed(() => ERROR_PREFIX + this.code().replace(/\W/g, '_'));
  protected readonly published = computed(
    () => this.served.template()?.parameters?.[this.name()]?.defaultValue?.value,
  );

  constructor() {
    afterNextRender(() => this.field().nativeElement.focus());
  }
}
