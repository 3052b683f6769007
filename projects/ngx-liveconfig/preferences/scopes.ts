import { DOCUMENT, isPlatformServer } from '@angular/common';
import { inject, Injectable, PLATFORM_ID, signal, untracked } from '@angular/core';
import { ConfigError } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { BehaviorSubject } from 'rxjs';
import { rawValueIn } from './ledger/ledger';
import { SharedLedger, TabTools } from './ledger/shared-ledger';
import { PreferenceScope } from './preference';
import { PREFERENCES_OPTIONS } from './preferences-options';
import { UserSync } from './sync/user-sync';

/** Holds the raw values of the three scopes, and follows the user of the config's context. */
@Injectable()
export class Scopes {
  readonly #engine = inject(ɵEngine);
  readonly #options = inject(PREFERENCES_OPTIONS);
  readonly #isServer = isPlatformServer(inject(PLATFORM_ID));
  readonly #tabs: TabTools = (!this.#isServer && inject(DOCUMENT).defaultView) || {};
  readonly #online$ = new BehaviorSubject(true);
  readonly #volatile = new Map<string, unknown>();
  readonly #local = this.#open('preferences');
  /** Remote preferences while nobody is signed in. They stay on the device. */
  #guest?: SharedLedger;
  /** The ledgers of users who left with writes that storage does not hold. */
  readonly #left = new Map<string, SharedLedger>();
  #user?: string;
  #sync?: UserSync;

  /** Changes with any value or status. */
  readonly revision = signal(0);

  constructor() {
    const { changes$, lifetime, online$ } = this.#engine;
    lifetime.add(
      (this.#options.online$ ?? online$).subscribe((isOnline) => this.#online$.next(isOnline)),
    );
    let announced = this.#follow();
    changes$.subscribe(() => announced !== (announced = this.#follow()) && this.#changed());
  }

  /** The signed-in user's link to the backend. */
  get sync(): UserSync | undefined {
    this.#follow();
    return this.#sync;
  }

  read(scope: PreferenceScope, name: string): unknown {
    this.#follow();
    if (scope === 'volatile') return this.#volatile.get(name) ?? undefined;
    return rawValueIn(
      (scope === 'local' ? this.#local : (this.sync?.ledger ?? this.#guestLedger())).current,
      name,
    );
  }

  /** `null` is a reset. */
  write(scope: PreferenceScope, name: string, raw: unknown): void {
    if (scope === 'remote' && !this.#options.backend) {
      throw new ConfigError(
        'invalid-option',
        `"${name}" is a remote preference. Give providePreferences() a backend.`,
      );
    }
    this.#follow();
    if (scope === 'volatile') {
      this.#volatile.set(name, raw);
      this.#changed();
    } else (scope === 'local' ? this.#local : (this.sync ?? this.#guestLedger())).write(name, raw);
  }

  /** Moves on to the context's user. Each access does, as its caller may have heard of them first. */
  #follow(): string | undefined {
    const engine = this.#engine;
    const [last, user] = [this.#user, engine.state().context.id || undefined];
    if (user === last || engine.lifetime.closed) return last;
    const { backend, maxAttempts = 10, timeout = 10_000 } = this.#options;
    this.#user = user;
    if (last) this.#volatile.clear();
    if (this.#sync) void this.#leave(this.#sync);
    const rules = { maxAttempts, timeout, online$: this.#online$ };
    this.#sync =
      user && backend && !this.#isServer
        ? new UserSync(engine, user, backend, rules, this.#tabs, () => this.#changed())
        : undefined;
    if (this.#sync) this.#welcomeBack(this.#sync);
    return user;
  }

  #welcomeBack({ user, ledger }: UserSync): void {
    const writes = this.#left.get(user)?.unstored;
    this.#left.delete(user);
    if (writes?.length) ledger.adopt(writes);
  }

  async #leave(sync: UserSync): Promise<void> {
    const { user, ledger } = sync;
    this.#left.set(user, ledger);
    await sync.end(() => this.#user !== user);
    if (this.#left.get(user) === ledger && !ledger.unstored.length) this.#left.delete(user);
  }

  #guestLedger(): SharedLedger {
    return (this.#guest ??= this.#open('guest-preferences'));
  }

  #open(name: string): SharedLedger {
    const ledger = new SharedLedger(this.#engine, name, this.#tabs, () => this.#changed());
    this.#engine.lifetime.add(() => ledger.close());
    return ledger;
  }

  #changed(): void {
    untracked(() => this.revision.update((revision) => revision + 1));
    this.#engine.publish();
  }
}
