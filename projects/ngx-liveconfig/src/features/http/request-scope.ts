import {
  HTTP_INTERCEPTORS,
  HttpBackend,
  HttpClient,
  HttpContext,
  HttpHandler,
  HttpInterceptor,
  provideHttpClient,
} from '@angular/common/http';
import {
  createEnvironmentInjector,
  EnvironmentInjector,
  EnvironmentProviders,
  inject,
  Injectable,
  Provider,
  runInInjectionContext,
  Type,
} from '@angular/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { EMPTY, Observable, switchMap, take, tap } from 'rxjs';
import { RemoteConfig } from '../../client/remote-config';
import { Exit, firstToLeave } from './first-to-leave';
import { IS_IN_SCOPE, StartUpView } from './start-up-view';

// Each wait for `ready` may be the app's own, and is no reason to run a slow interceptor for ever.
const MAX_REPEATS = 3;

// The `HttpContextToken`s by which a request of the config carries its scope and its way out.
const SCOPE = { defaultValue: (): RequestScope | undefined => undefined };
const EXIT = { defaultValue: (): Exit => (send) => send() };

/**
 * Angular enters the injector once for all class interceptors, so an async one would leave it for
 * the rest. The scope comes with the request, since a server's renders may share an interceptor.
 */
function enterScopeOfRequest(interceptor: HttpInterceptor): void {
  const original = interceptor.intercept;
  if ('ɵentersScope' in original) return;
  const intercept: HttpInterceptor['intercept'] = (request, next) => {
    const work = (): ReturnType<typeof original> => original.call(interceptor, request, next);
    return request.context.get(SCOPE)?.run(work) ?? work();
  };
  // Unlike an assignment, this does not throw for a frozen object.
  Reflect.set(interceptor, 'intercept', Object.assign(intercept, { ɵentersScope: true }));
}

/** It inherits from the backend, since Angular looks at that one's class. */
function withExit(backend: HttpBackend): HttpBackend {
  const handle: HttpBackend['handle'] = (request) =>
    request.context.get(EXIT)(() => backend.handle(request));
  return Object.create(backend, { handle: { value: handle } }) as HttpBackend;
}

/**
 * Runs the app's interceptors for the config's own request in an injector where start-up counts as
 * over, since one that waited for the config would wait for itself.
 *
 * Angular enters that injector for each interceptor, also after an async one. It leaves it to make
 * a service of the app, which therefore never keeps a `ready` that has resolved early.
 */
@Injectable()
export class RequestScope {
  readonly #engine = inject(ɵEngine);
  readonly #parent = inject(EnvironmentInjector);
  readonly #view = inject(StartUpView);
  readonly #ownClient = this.#ownHttpClient();
  readonly #injector = this.#child([
    { provide: IS_IN_SCOPE, useValue: true },
    {
      provide: RemoteConfig,
      useFactory: () => this.#view.withoutWait(this.#parent.get(RemoteConfig)),
    },
    ...this.#ownClient,
  ]);

  constructor() {
    this.#parent.get(HTTP_INTERCEPTORS, []).forEach(enterScopeOfRequest);
  }

  /**
   * Sends a request, to whose context `mark` adds what the scope needs.
   *
   * After an `await` of its own, an interceptor that waits for `ready` looks like any other code. So
   * if some code starts to wait while the interceptors have the request, it is tried again in a
   * task of its own, where nothing else can be the cause of a wait.
   */
  send<T>(request: (mark: (context: HttpContext) => HttpContext) => Observable<T>): Observable<T> {
    const newTask$ = new Observable<void>((task) => this.#engine.after(0, () => task.next()));
    const again$ = this.#view.waits$.pipe(
      switchMap(() => newTask$),
      take(MAX_REPEATS),
      tap(() => void this.#view.claimTask()),
    );
    return firstToLeave(
      (exit) => this.run(() => request((context) => context.set(SCOPE, this).set(EXIT, exit))),
      // Without a handler of our own, nothing could keep a second attempt from the backend.
      this.#ownClient.length ? again$ : EMPTY,
    );
  }

  /** Makes an observable and subscribes to it in the scope. */
  run<T>(work: () => Observable<T>): Observable<T> {
    return new Observable((subscriber) =>
      runInInjectionContext(this.#injector, () => work().subscribe(subscriber)),
    );
  }

  #child(providers: (Provider | EnvironmentProviders)[]): EnvironmentInjector {
    const child = createEnvironmentInjector(providers, this.#parent);
    this.#engine.lifetime.add(() => child.destroy());
    return child;
  }

  /** Interceptors run in their handler's injector. What the app has replaced is left in charge. */
  #ownHttpClient(): Provider[] {
    const handler = this.#child([provideHttpClient()]).get(HttpHandler).constructor;
    const isStandard =
      this.#parent.get(HttpHandler).constructor === handler &&
      this.#parent.get(HttpClient).constructor === HttpClient;
    return isStandard
      ? [
          HttpClient,
          { provide: HttpHandler, useClass: handler as Type<HttpHandler> },
          { provide: HttpBackend, useFactory: () => withExit(this.#parent.get(HttpBackend)) },
        ]
      : [];
  }
}
