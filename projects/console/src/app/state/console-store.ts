import { computed, inject, Injectable, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { filter, fromEvent, interval, merge } from 'rxjs';
import { Draft, Edit, KeptDraft, TargetInfo, View } from './api';
import { ApiClient } from './api-client';
import { subjectOf, withEdit, withReturn } from './edit-list';
import { readTabDraft, saveTabDraft } from './tab-draft';

const POLL_INTERVAL = 10_000;

const newDraft = (): Draft => ({ id: crypto.randomUUID(), edits: [] });

/** The target, the draft, and what the command makes of the two. */
@Injectable({ providedIn: 'root' })
export class ConsoleStore {
  readonly #api = inject(ApiClient);
  readonly #targets = signal<readonly TargetInfo[]>([]);
  readonly #target = signal<TargetInfo | undefined>(undefined);
  readonly #draft = signal(newDraft());
  readonly #answer = signal<{ view: View; draft: Draft } | undefined>(undefined);
  readonly #offers = signal<readonly KeptDraft[]>([]);
  readonly #failure = signal('');
  #queued?: { refresh: boolean };
  #syncing?: Promise<void>;

  readonly targets = this.#targets.asReadonly();
  readonly target = this.#target.asReadonly();
  readonly draft = this.#draft.asReadonly();
  readonly view = computed(() => this.#answer()?.view);
  /** The draft that the view shows. It trails the draft by one request. */
  readonly viewedDraft = computed(() => this.#answer()?.draft);
  /** Drafts that other pages have left. */
  readonly offers = this.#offers.asReadonly();
  /** Why the last request failed, if it did. */
  readonly failure = this.#failure.asReadonly();
  readonly rows = computed(() => new Map(this.view()?.values.map((row) => [row.name, row])));
  /** What a call about the draft takes. It changes with the view, not with each keystroke. */
  readonly onDraft = computed(() => {
    const [target, answer] = [this.#target(), this.#answer()];
    return target && answer && { target: target.name, draft: answer.draft };
  });

  constructor() {
    merge(
      interval(POLL_INTERVAL),
      fromEvent(document, 'visibilitychange'),
      fromEvent(window, 'focus'),
    )
      .pipe(
        filter(() => !document.hidden),
        takeUntilDestroyed(),
      )
      .subscribe(() => void this.#attempt(() => this.#lookForNews()));
    void this.#attempt(async () => {
      const { targets } = await this.#api.call('targets', {});
      this.#targets.set(targets);
      const wanted = new URLSearchParams(location.search).get('target');
      await this.open(targets.find(({ name }) => name === wanted) ?? targets[0]);
    });
  }

  /** Shows a target, with this tab's draft for it, or one whose command has ended. */
  open(target: TargetInfo): Promise<void> {
    return this.#attempt(async () => {
      await this.#syncing;
      this.#answer.set(undefined);
      this.#target.set(target);
      // While this target opens, nothing of the last one may be offered for it.
      this.#draft.set(newDraft());
      this.#offers.set([]);
      const own = readTabDraft(target.id);
      const kept = await this.#api.call('drafts', { target: target.name }).catch(() => []);
      if (this.#target() !== target) return;
      const found = own?.edits.length ? own : kept.find(({ isOrphan }) => isOrphan);
      this.#offers.set(kept.filter(({ id }) => id !== (found ?? own)?.id));
      this.#setDraft(found ?? own ?? newDraft(), true);
    });
  }

  /** Adds an edit to the draft. With `isLive`, it only takes back an earlier one. */
  put(edit: Edit, isLive = false): void {
    this.setEdits((isLive ? withReturn : withEdit)(this.#draft().edits, edit));
  }

  /** Takes back every edit of a value, a condition or the gate. */
  revert(subject: string): void {
    this.setEdits(this.#draft().edits.filter((edit) => subjectOf(edit) !== subject));
  }

  setEdits(edits: readonly Edit[]): void {
    const { id, base, edits: old } = this.#draft();
    this.#setDraft({ id, base: old.length ? base : this.view()?.revision, edits });
  }

  /** Goes on with another draft, before any edits of this one. */
  adopt(other: Draft | KeptDraft): void {
    const own = this.#draft();
    this.#setDraft({ id: own.id, base: other.base, edits: [...other.edits, ...own.edits] });
    if ('isOrphan' in other) void this.discardKept(other);
  }

  async discardKept(kept: KeptDraft): Promise<void> {
    this.#offers.update((offers) => offers.filter((offer) => offer !== kept));
    const target = this.#target()?.name ?? '';
    await this.#attempt(() =>
      this.#api.call('view', { target, draft: { id: kept.id, edits: [] } }),
    );
  }

  startFromDefaults(): Promise<void> {
    const target = this.#target()?.name ?? '';
    return this.#attempt(async () => this.setEdits(await this.#api.call('defaults', { target })));
  }

  /** Reads the target again. It resolves when the view is up to date. */
  refresh(): Promise<void> {
    return this.#sync(true);
  }

  #setDraft(draft: Draft, refresh = false): void {
    this.#draft.set(draft);
    saveTabDraft(this.#target()?.id ?? '', draft);
    void this.#sync(refresh);
  }

  /** One request at a time, and then one for the latest draft, so that fast typing builds no queue. */
  #sync(refresh: boolean): Promise<void> {
    this.#queued = { refresh: refresh || !!this.#queued?.refresh };
    this.#syncing ??= (async () => {
      for (let next = this.#queued; next; next = this.#queued) {
        this.#queued = undefined;
        const input = { ...next, target: this.#target()?.name ?? '', draft: this.#draft() };
        await this.#attempt(async () => {
          this.#answer.set({ view: await this.#api.call('view', input), draft: input.draft });
          this.#failure.set('');
        });
      }
      this.#syncing = undefined;
    })();
    return this.#syncing;
  }

  async #lookForNews(): Promise<void> {
    const target = this.#target();
    if (!target) return;
    const { version, hash } = await this.#api.call('revision', { target: target.name });
    const shown = this.view();
    const isSame = shown?.revision.version === version && shown.revision.hash === hash;
    // A ramp or a window moves on without a publish.
    const isTimed =
      shown?.values.some(({ rollout }) => rollout?.ramp.length) ||
      shown?.liveGate.some(({ text }) => / (from|until) \d/.test(text));
    if (!isSame || isTimed || this.#failure()) await this.#sync(false);
  }

  async #attempt(work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.#failure.set((error as Error).message);
    }
  }
}
