import { computed, inject, Injectable, Signal, signal } from '@angular/core';
import { Draft, produce } from 'immer';
import { Inspector } from '../panel/inspector';
import type { Evaluation } from '../recording/provenance';
import { ContextDraft, toContext, toDraft, withDerivedSignals } from './context-draft';

/** The latest template, evaluated for a made-up context. The client never hears of it. */
@Injectable()
export class Preview {
  readonly #inspector = inject(Inspector);
  readonly #edited = signal<ContextDraft | undefined>(undefined);

  readonly sources = this.#inspector.session.provenance;
  readonly sourceIndex = signal(0);
  /** The template, and its answer for the real user. */
  readonly actual = computed(() => this.sources.at(this.sourceIndex())?.latest());
  /** It follows the app's own context until it is edited. */
  readonly draft = computed(
    () => this.#edited() ?? toDraft(this.#inspector.context(), this.actual()?.compiled),
  );

  readonly result: Signal<Evaluation | undefined> = computed(() => {
    const actual = this.actual();
    if (!actual) return undefined;
    const draft = this.draft();
    const context = toContext(draft, this.#inspector.engine.now());
    // Only the real user has variants to keep.
    const isSameUser = !draft.isNewUser && context.id === this.#inspector.context().id;
    const variants = { ...(isSameUser && actual.variants), ...draft.variants };
    return { ...actual, resolved: actual.compiled.resolve(context, { variants }) };
  });

  edit(recipe: (draft: Draft<ContextDraft>) => unknown): void {
    const before = this.draft();
    const after = produce(before, (draft) => void recipe(draft));
    const basisOf = ({ fields, isNewUser }: ContextDraft): string =>
      [fields.now, fields.firstOpenAt, isNewUser && fields.appVersion].join();
    const { engine, context } = this.#inspector;
    this.#edited.set(
      basisOf(before) === basisOf(after)
        ? after
        : withDerivedSignals(after, engine.now(), context().signals?.['first_version']),
    );
  }

  reset(): void {
    this.#edited.set(undefined);
  }
}
