import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  input,
  linkedSignal,
} from '@angular/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { FieldText } from '../panel/field-text';
import { toText } from '../panel/format';
import { Inspector } from '../panel/inspector';
import { editorFor, typeOf } from './editors';
import { KeyRow } from './key-row';

@Component({
  selector: 'rc-devtools-editor',
  imports: [FieldText],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './override-editor.html',
})
export class OverrideEditor {
  protected readonly overrides = inject(Inspector).overrides;

  readonly row = input.required<KeyRow>();

  protected readonly editor = computed(() => editorFor(this.row()));
  protected readonly isColor = computed(() => typeOf(this.row()) === 'color');
  /** Rows are made anew by every fetch, and that must not wipe what is being typed. */
  readonly #subject = computed(() => JSON.stringify([this.row().name, this.editor().text]));
  protected readonly draft = linkedSignal({
    source: this.#subject,
    computation: (subject) => (JSON.parse(subject) as string[])[1],
  });
  protected readonly problem = linkedSignal({ source: this.#subject, computation: () => '' });
  protected readonly swatch = computed(() =>
    /^#[\da-f]{6}$/i.test(this.draft()) ? this.draft() : '#000000',
  );

  protected isChosen(choice: unknown): boolean {
    return toText(choice) === toText(this.row().value);
  }

  protected choose(raw: unknown): void {
    this.#set(() => raw);
  }

  protected submit(event: Event): void {
    event.preventDefault();
    this.#set(() => this.editor().read(this.draft()));
  }

  protected clear(): void {
    this.overrides?.clear(this.row().name);
    this.draft.set(this.editor().text);
    this.problem.set('');
  }

  #set(read: () => unknown): void {
    try {
      this.overrides?.set(this.row().name, read());
      this.problem.set('');
    } catch (error) {
      // The key's own complaint, without the advice that is meant for a backend's values.
      const { code, cause } = error as { code?: string; cause?: unknown };
      const isRefusal = code === 'invalid-value' && cause;
      this.problem.set(isRefusal ? `Not set: ${ɵjson.messageOf(cause)}.` : ɵjson.messageOf(error));
    }
  }
}
