import { computed, effect, inject, Injectable, NgZone, signal, untracked } from '@angular/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { Observable, Subject, Subscription } from 'rxjs';
import { ERROR_MESSAGES_OPTIONS } from '../error-messages-options';
import { ErrorMessage } from '../error-types';
import { ErrorFacts } from '../reading/error-facts';
import { Wording } from '../wording/wording';
import { Recent } from './recent';

const MAX_MESSAGES = 3;
const MAX_TWINS = 10;
const MAX_STORMS = 50;
// Removing a message runs change detection, in which a broken template throws again.
const ECHO_TIME = 100;
const HOLD_TIME = 2000;

interface Notice {
  readonly id: number;
  readonly error: unknown;
  readonly facts: ErrorFacts;
  timer?: Subscription;
  /** Whether it stands for other errors too. */
  isShared?: boolean;
}

function isSame(a: ErrorMessage, b?: ErrorMessage): boolean {
  return a.id === b?.id && a.text === b.text && a.code === b.code;
}

/**
 * The messages on screen. A repeat writes no signal and does not enter the zone: either would run
 * change detection, and so loop if the error comes from there.
 */
@Injectable()
export class MessageBoard {
  readonly #options = inject(ERROR_MESSAGES_OPTIONS);
  readonly #engine = inject(ɵEngine);
  readonly #wording = inject(Wording);
  readonly #zone = inject(NgZone);
  readonly #notices = signal<readonly Notice[]>([]);
  readonly #worded = computed(() =>
    this.#notices().map((notice) => ({ notice, ...this.#wording.judge(notice.facts) })),
  );
  readonly #changes$ = new Subject<void>();
  readonly #storms = new Recent(this.#engine.after);
  readonly #echoes = new Recent(this.#engine.after);
  #lastId = 0;

  /** Each says whether the user is busy with the messages, which then stay. */
  readonly holds = new Set<() => boolean>();

  readonly messages = computed(
    () =>
      this.#worded()
        .filter(({ text, isSilent }, at, all) => {
          return !isSilent && all.findIndex((one) => !one.isSilent && one.text === text) === at;
        })
        .slice(-MAX_MESSAGES)
        .map(({ notice: { id, error }, code, text }): ErrorMessage => ({ id, code, text, error })),
    { equal: (a, b) => a.length === b.length && a.every((one, at) => isSame(one, b[at])) },
  );

  readonly message$ = new Observable<ErrorMessage>((subscriber) => {
    let told: readonly ErrorMessage[] = [];
    const tell = (): void => {
      const before = told;
      told = untracked(this.messages);
      for (const message of told) {
        if (!before.some(({ id, text }) => id === message.id && text === message.text))
          this.#zone.run(() => subscriber.next(message));
      }
    };
    subscriber.add(this.#changes$.subscribe({ next: tell, complete: () => subscriber.complete() }));
    tell();
  });

  constructor() {
    this.#engine.changes$.subscribe(this.#changes$);
    // For a language that follows a signal of the app.
    effect(() => {
      this.messages();
      untracked(() => this.#changes$.next());
    });
  }

  post(error: unknown, facts: ErrorFacts): void {
    const { code, text, isSilent } = this.#wording.judge(facts);
    if (isSilent) return;
    const kind = this.#kindOf(facts);
    const isFlood = this.#storms.size >= MAX_STORMS && !this.#storms.has(kind);
    const isRepeat = isFlood || this.#storms.has(kind) || this.#echoes.has(kind);
    if (!isFlood) this.#storms.add(kind, this.#options.stormGap ?? 1000);

    const notices = this.#notices();
    const same = this.#worded().find((one) => one.code === code);
    const twins = this.#saying(same && isRepeat ? same.text : text);
    for (const twin of twins) {
      twin.isShared ||= twin.error !== error;
      this.#keep(twin);
    }
    if (isRepeat || same?.text === text || twins.length >= MAX_TWINS) return;

    const notice = { id: same?.notice.id ?? ++this.#lastId, error, facts, isShared: !!same };
    this.#keep(notice);
    this.#set(
      same ? notices.map((old) => (old === same.notice ? notice : old)) : [...notices, notice],
    );
  }

  /** Removes one message, or all. */
  dismiss(id?: number): void {
    untracked(() => {
      const notices = this.#notices();
      const text = this.#worded().find(({ notice }) => notice.id === id)?.text;
      const gone = notices.filter(
        (notice) => id === undefined || notice.id === id || this.#saying(text).includes(notice),
      );
      for (const { facts } of gone) this.#echoes.add(this.#kindOf(facts), ECHO_TIME);
      if (gone.length) this.#set(notices.filter((notice) => !gone.includes(notice)));
    });
  }

  /** Removes the message of an error that no longer holds, unless it stands for others too. */
  withdraw(error: unknown): void {
    const notice = this.#notices().find((one) => one.error === error && !one.isShared);
    if (!notice) return;
    this.#storms.delete(this.#kindOf(notice.facts));
    this.#set(this.#notices().filter((other) => other !== notice));
  }

  /** Names a storm. Changing values cannot hide one, and a new wording ends it. */
  #kindOf({ codes }: ErrorFacts): string {
    const { code, text } = this.#wording.judge({ codes, params: new Map() });
    return `${code} ${text}`;
  }

  /** Codes that read the same share a message, until one of them is reworded. */
  #saying(text?: string): Notice[] {
    return this.#worded().flatMap((one) =>
      !one.isSilent && one.text === text ? [one.notice] : [],
    );
  }

  #set(notices: readonly Notice[]): void {
    const before = new Set([...this.#notices(), ...notices]);
    this.#notices.set(notices);
    // One that is pushed out must not come back when a newer one goes.
    const kept = this.messages().flatMap(({ text }) => this.#saying(text));
    this.#notices.set(notices.filter((notice) => kept.includes(notice)));
    for (const old of before) if (!kept.includes(old)) old.timer?.unsubscribe();
    this.#changes$.next();
  }

  #keep(notice: Notice, duration = this.#options.duration ?? 8000): void {
    notice.timer?.unsubscribe();
    notice.timer = this.#engine.after(duration, () => {
      if ([...this.holds].some((isHeld) => isHeld())) this.#keep(notice, HOLD_TIME);
      else this.dismiss(notice.id);
    });
  }
}
