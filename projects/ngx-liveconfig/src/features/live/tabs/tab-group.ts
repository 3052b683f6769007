import { isPlatformBrowser } from '@angular/common';
import { DOCUMENT, inject, Injectable, NgZone, PLATFORM_ID, Provider } from '@angular/core';
import { BehaviorSubject, fromEvent, merge, Observable, Subject, Subscription } from 'rxjs';
import { CONFIG_HOST } from '../../../client/config-host';
import { AnswerExchange } from './answer-exchange';
import { standForElection } from './election';
import { groupName } from './group-name';
import { isTabMessage, TabMessage, withFormat } from './tab-channel';

/** The tabs of one app and context. They elect a leader, and share every successful fetch. */
@Injectable()
export class TabGroup {
  readonly #host = inject(CONFIG_HOST);
  readonly #document = inject(DOCUMENT);
  readonly #zone = inject(NgZone);
  readonly #isLeader$ = new BehaviorSubject(false);
  readonly #messages$ = new Subject<TabMessage>();
  readonly #peerRequests$ = new Subject<void>();
  #channel?: BroadcastChannel;
  #membership?: Subscription;

  /** Whether this tab leads; true if it works alone. Replays, and emits outside Angular's zone. */
  readonly isLeader$: Observable<boolean> = this.#isLeader$.asObservable();
  /** Emits when another tab of the group begins a request. */
  readonly peerRequests$: Observable<void> = this.#peerRequests$.asObservable();

  constructor() {
    const { lifetime, options } = this.#host;
    // Node has both APIs too, and there they would join the requests of different visitors.
    const view = isPlatformBrowser(inject(PLATFORM_ID)) ? this.#document.defaultView : null;
    if (view?.navigator.locks && view.BroadcastChannel && options.loadMode !== 'local-only') {
      this.#zone.runOutsideAngular(() => this.#cooperate(view));
    } else {
      this.#setLeader(true);
    }
    lifetime.add(() => {
      this.#membership?.unsubscribe();
      this.#isLeader$.complete();
      this.#peerRequests$.complete();
    });
  }

  #cooperate(view: Window & typeof globalThis): void {
    const host = this.#host;
    const document = this.#document;
    const exchange = new AnswerExchange(host, this.#post);
    const baseHref = document.querySelector('base')?.getAttribute('href');
    let name = groupName(host, baseHref);
    let isAsleep = false;

    this.#messages$.subscribe((message) => {
      if (message.type === 'answer') exchange.take(message);
      if (message.type === 'woke' && this.#isLeader$.value) exchange.repeatLatest();
      if (message.type === 'asking') {
        exchange.hear(message);
        this.#peerRequests$.next();
      }
    });
    host.changes$.subscribe(() => {
      const next = groupName(host, baseHref);
      if (next !== name) {
        name = next;
        exchange.reset();
        if (!isAsleep) this.#zone.runOutsideAngular(() => this.#join(view, next));
      }
      exchange.review();
    });
    // A held lock or an incoming message would also keep the page out of the back-forward cache.
    host.lifetime.add(
      merge(fromEvent(document, 'freeze'), fromEvent(view, 'pagehide')).subscribe(() => {
        isAsleep = true;
        this.#membership?.unsubscribe();
      }),
    );
    host.lifetime.add(
      merge(fromEvent(document, 'resume'), fromEvent(view, 'pageshow')).subscribe(() => {
        if (!isAsleep) return;
        isAsleep = false;
        this.#join(view, name);
        exchange.wake();
      }),
    );
    this.#join(view, name);
    // A fresh cache spares the first request, but storage may have missed the group's last answer.
    void host.client.ready.then(() => host.sync.status().fetch === 'none' && exchange.wake());
  }

  #join(view: Window & typeof globalThis, name: string): void {
    this.#membership?.unsubscribe();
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
      if (isTabMessage(data)) this.#messages$.next(data);
    };
    membership.add(
      standForElection(name, {
        after: this.#host.after,
        document: this.#document,
        locks: view.navigator.locks,
        messages$: this.#messages$,
        post: this.#post,
      }).subscribe((isLeader) => this.#setLeader(isLeader)),
    );
  }

  readonly #post = (message: TabMessage): void => this.#channel?.postMessage(withFormat(message));

  #setLeader(isLeader: boolean): void {
    if (isLeader === this.#isLeader$.value) return;
    this.#zone.runOutsideAngular(() => this.#isLeader$.next(isLeader));
  }
}

/** For the `providers` of a feature that injects {@link TabGroup} in `ɵattach`. */
export const TAB_PROVIDERS: readonly Provider[] = [TabGroup];
