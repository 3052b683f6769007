import { DOCUMENT, isPlatformBrowser } from '@angular/common';
import { inject, Injectable, PLATFORM_ID, Provider } from '@angular/core';
import { ɵEngine, ɵjson } from 'ngx-liveconfig/internal';
import { BehaviorSubject, fromEvent, merge, Observable, Subject, Subscription } from 'rxjs';
import { AnswerExchange } from './answer-exchange';
import { standForElection } from './election';
import { groupName } from './group-name';
import { isTabMessage, TabMessage, withFormat } from './tab-channel';

/** The tabs of one app, source and context. They elect a leader, and share every successful fetch. */
@Injectable()
export class TabGroup {
  readonly #engine = inject(ɵEngine);
  readonly #document = inject(DOCUMENT);
  readonly #isLeader$ = new BehaviorSubject(false);
  readonly #messages$ = new Subject<TabMessage>();
  readonly #peerRequests$ = new Subject<void>();
  #channel?: BroadcastChannel;
  #membership?: Subscription;
  #source?: number;
  #lock?: string;

  /** Whether this tab leads; true if it works alone. Replays, and emits outside Angular's zone. */
  readonly isLeader$: Observable<boolean> = this.#isLeader$.asObservable();
  /** Emits when another tab of the group begins a request. */
  readonly peerRequests$: Observable<void> = this.#peerRequests$.asObservable();

  constructor() {
    const { lifetime, options } = this.#engine;
    // Node has both APIs too, and there they would join the requests of different visitors.
    const view = isPlatformBrowser(inject(PLATFORM_ID)) ? this.#document.defaultView : null;
    if (view?.navigator.locks && view.BroadcastChannel && options.loadMode !== 'local-only') {
      this.#engine.aroundTimers(() => this.#cooperate(view));
    } else {
      this.#setLeader(true);
    }
    lifetime.add(() => {
      this.#membership?.unsubscribe();
      this.#isLeader$.complete();
      this.#peerRequests$.complete();
    });
  }

  /** Whether this tab has to wait for its turn to lead. `isLeader$` is also false during an election. */
  async isQueued(): Promise<boolean> {
    if (this.#isLeader$.value) return false;
    try {
      const { pending = [] } = await this.#document.defaultView!.navigator.locks.query();
      return !this.#isLeader$.value && pending.some(({ name }) => name === this.#lock);
    } catch {
      // Where locks are denied, each tab leads itself.
      return false;
    }
  }

  #cooperate(view: Window & typeof globalThis): void {
    const engine = this.#engine;
    const document = this.#document;
    const exchange = new AnswerExchange(engine, this.#post);
    const baseHref = document.querySelector('base')?.getAttribute('href');
    let name = groupName(engine, baseHref);
    let { source } = engine.state().owner;
    let isAsleep = false;

    this.#messages$.subscribe((message) => {
      if (message.type === 'answer') exchange.take(message);
      if (message.type === 'woke' && this.#isLeader$.value) exchange.repeatLatest();
      if (message.type === 'asking') {
        exchange.hear(message);
        this.#peerRequests$.next();
      }
    });
    engine.changes$.subscribe(() => {
      const next = groupName(engine, baseHref);
      if (next !== name || source !== engine.state().owner.source) {
        name = next;
        ({ source } = engine.state().owner);
        exchange.reset();
        if (!isAsleep) this.#engine.aroundTimers(() => this.#join(view, next, exchange));
      }
      exchange.review();
    });
    // A held lock or an incoming message would also keep the page out of the back-forward cache.
    engine.lifetime.add(
      merge(fromEvent(document, 'freeze'), fromEvent(view, 'pagehide')).subscribe(() => {
        isAsleep = true;
        this.#membership?.unsubscribe();
      }),
    );
    engine.lifetime.add(
      merge(fromEvent(document, 'resume'), fromEvent(view, 'pageshow')).subscribe(() => {
        if (!isAsleep) return;
        isAsleep = false;
        this.#join(view, name, exchange);
        exchange.wake();
      }),
    );
    this.#join(view, name, exchange);
    // A fresh cache spares the first request, but storage may have missed the group's last answer.
    void engine.client.ready.then(
      () => engine.state().requests.fetch === 'none' && exchange.wake(),
    );
  }

  #join(view: Window & typeof globalThis, name: string, exchange: AnswerExchange): void {
    const { source } = this.#engine.state().owner;
    this.#membership?.unsubscribe();
    this.#source = source ? ɵjson.hashJson(source) : undefined;
    const membership = (this.#membership = new Subscription());
    membership.add(() => {
      this.#channel?.close();
      this.#channel = undefined;
      this.#setLeader(false);
    });
    try {
      this.#channel = new view.BroadcastChannel(name);
    } catch {
      // Some browsers refuse where the user has blocked site data.
      return this.#setLeader(true);
    }
    this.#channel.onmessage = ({ data }: MessageEvent<unknown>) => {
      if (!isTabMessage(data)) return;
      const theirs = (data as { source?: unknown }).source;
      if (theirs === this.#source) this.#messages$.next(data);
      // A tab of an earlier release does not say whose values it has.
      else if (theirs === undefined && data.type === 'answer') exchange.doubt(data);
    };
    this.#lock = name + (this.#source ?? '');
    membership.add(
      standForElection(this.#lock, {
        after: this.#engine.after,
        document: this.#document,
        locks: view.navigator.locks,
        messages$: this.#messages$,
        post: this.#post,
      }).subscribe((isLeader) => this.#setLeader(isLeader)),
    );
  }

  readonly #post = (message: TabMessage): void =>
    this.#channel?.postMessage(withFormat(message, this.#source));

  #setLeader(isLeader: boolean): void {
    if (isLeader === this.#isLeader$.value) return;
    this.#engine.aroundTimers(() => this.#isLeader$.next(isLeader));
  }
}

/** For the `providers` of a feature that injects {@link TabGroup} in `ɵplugin`. */
export const TAB_PROVIDERS: readonly Provider[] = [TabGroup];
