import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { MatButton, MatIconButton } from '@angular/material/button';
import { count } from '../shared/format';
import { Icon } from '../shared/icon';
import { ValueRow } from '../state/api';
import { ConsoleStore } from '../state/console-store';
import { injectOpenValue } from './value-dialog';
import { ValueEditor } from './value-editor';

/** One name in the list, with its editor. */
@Component({
  selector: 'app-value-row',
  imports: [Icon, MatButton, MatIconButton, ValueEditor],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { '[class.changed]': 'row().isChanged || !!row().problem' },
  template: `
    @let value = row();
    <div class="about">
      <p class="head">
        <code class="clipped" [title]="value.name">{{ value.name }}</code>
        @for (tag of tags(); track tag) {
          <span class="tag">{{ tag }}</span>
        }
      </p>
      @if (value.problem) {
        <p class="clipped fault" role="alert" [title]="value.problem">{{ value.problem }}</p>
      } @else if (value.isChanged) {
        <p class="clipped was">{{ change() }}</p>
      } @else if (value.description) {
        <p class="clipped quiet" [title]="value.description">{{ value.description }}</p>
      }
    </div>
    <div class="controls">
      @if (value.isChanged || value.problem) {
        <button
          matIconButton
          [attr.aria-label]="'Undo the change of ' + value.name"
          (click)="revert()"
        >
          <app-icon name="undo" />
        </button>
      }
      @if (value.editor.type === 'json' || value.text?.includes('\\n')) {
        <button
          matButton="outlined"
          class="text"
          [attr.aria-label]="'Edit ' + value.name + ': ' + excerpt()"
          (click)="open(value.name)"
        >
          <code class="clipped">{{ excerpt() }}</code>
        </button>
      } @else {
        <app-value-editor
          [class.text]="value.editor.type !== 'switch'"
          [editor]="value.editor"
          [label]="value.name"
          [text]="text()"
          [placeholder]="value.appDefault"
          [isInvalid]="!!value.problem"
          (edited)="set($event)"
        />
      }
      <button
        matIconButton
        [attr.aria-label]="'Details of ' + value.name"
        (click)="open(value.name)"
      >
        <app-icon name="more" />
      </button>
    </div>
  `,
  styles: `
    :host {
      display: flex;
      box-sizing: border-box;
      align-items: center;
      gap: 4px 16px;
      padding: 0 4px 0 13px;
      border-bottom: var(--line);
      border-left: 3px solid transparent;
    }
    :host(.changed) {
      border-left-color: var(--draft);
      background: var(--draft-surface);
    }
    .about {
      flex: 1;
      min-width: 0;
    }
    .head,
    .controls {
      display: flex;
      align-items: center;
      gap: 8px;
    }
    .head {
      overflow: hidden;
    }
    .head code {
      flex: none;
      max-width: 100%;
      font-weight: 600;
    }
    .was {
      color: var(--draft);
    }
    .text {
      width: 17rem;
    }
    button.text {
      justify-content: start;
      border-radius: 4px;
    }
    button.text code {
      display: block;
      max-width: 14rem;
    }
    @media (max-width: 640px) {
      :host(:has(.text)) {
        flex-direction: column;
        align-items: stretch;
        justify-content: center;
      }
      :host(:has(.text)) .about {
        flex: none;
      }
      .text {
        flex: 1;
        width: 0;
      }
    }
  `,
})
export class ValueRowView {
  readonly row = input.required<ValueRow>();

  readonly #store = inject(ConsoleStore);
  protected readonly open = injectOpenValue();

  /** A flag that anyone has is on, so that one click turns it off. */
  protected readonly text = computed(() => {
    const { editor, rollout, text } = this.row();
    const isRolledOut = rollout && (rollout.percentage > 0 || rollout.ramp.length > 0);
    return editor.type === 'switch' && isRolledOut ? 'true' : text;
  });

  protected readonly excerpt = computed(() => {
    const { text, appDefault } = this.row();
    return (text ?? appDefault ?? 'No value').slice(0, 60);
  });

  protected readonly tags = computed(() => {
    const { rollout, branches, text, isUnread } = this.row();
    const others = branches.filter(
      (one) => !one.isStep && !one.experiment && one.percentage === undefined,
    );
    return [
      rollout && `${rollout.percentage}%${rollout.ramp.length ? ' and growing' : ' rollout'}`,
      branches.some(({ experiment }) => experiment) && 'experiment',
      others.length && count(others.length, 'condition'),
      text === undefined && "app's default",
      isUnread && 'no key',
    ].flatMap((tag) => tag || []);
  });

  protected readonly change = computed(() => {
    const { text, liveText } = this.row();
    if (text === liveText) return 'Changed for some users.';
    return `Changed. Live: ${liveText?.slice(0, 200) ?? "the app's default"}`;
  });

  protected set(value: string): void {
    const { name, editor, rollout, liveText, branches } = this.row();
    const { edits } = this.#store.draft();
    const isStopped = edits.some(
      (edit) => edit.op === 'rollout' && edit.name === name && !edit.percentage,
    );
    if (editor.type === 'switch' && value === 'true' && isStopped) return this.revert();
    // A rollout is stopped and not removed, so that it goes on with the same users.
    if (
      editor.type === 'switch' &&
      value === 'false' &&
      rollout &&
      (branches.length || rollout.percentage)
    ) {
      return this.#store.put({ op: 'rollout', name, percentage: 0 });
    }
    this.#store.put({ op: 'set', name, value }, value === liveText);
  }

  protected revert(): void {
    this.#store.revert(`value ${this.row().name}`);
  }
}
