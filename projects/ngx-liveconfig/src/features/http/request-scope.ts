import {
  HTTP_INTERCEPTORS,
  HttpClient,
  HttpHandler,
  HttpInterceptor,
  provideHttpClient,
} from '@angular/common/http';
import {
  computed,
  createEnvironmentInjector,
  EnvironmentInjector,
  EnvironmentProviders,
  inject,
  Injectable,
  InjectionToken,
  Provider,
  runInInjectionContext,
  Type,
} from '@angular/core';
import { ConfigStatus, ReadableKey } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { map, Observable } from 'rxjs';
import { RemoteConfig } from '../../client/remote-config';

const IS_IN_SCOPE = new InjectionToken<boolean>('');

/** The `HttpContextToken` by which a request of the config carries its scope. */
export const SCOPE = { defaultValue: (): RequestScope | undefined => undefined };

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

function isInScope(): boolean {
  try {
    return !!inject(IS_IN_SCOPE, { optional: true });
  } catch {
    // Angular has no other way to ask whether there is an injection context.
    return false;
  }
}

function loaded(status: ConfigStatus): ConfigStatus {
  return { ...status, loading: false };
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
  readonly #status$ = this.#engine.client.status$.pipe(map(loaded));
  readonly #injector = this.#child([
    { provide: IS_IN_SCOPE, useValue: true },
    { provide: RemoteConfig, useFactory: () => this.#configWithoutWait() },
    ...this.#ownHttpClient(),
  ]);

  constructor() {
    // For interceptors and services that were given the app's `RemoteConfig` earlier.
    this.#engine.use({ startUp: () => (isInScope() ? this.#startUp() : undefined) });
    this.#parent.get(HTTP_INTERCEPTORS, []).forEach(enterScopeOfRequest);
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
      ? [HttpClient, { provide: HttpHandler, useClass: handler as Type<HttpHandler> }]
      : [];
  }

  #startUp(): Pick<RemoteConfig, 'ready' | 'status$'> {
    return {
      ready: Promise.resolve(loaded(this.#engine.status())),
      status$: this.#status$,
    };
  }

  /** What `inject(RemoteConfig)` gives in the scope. It stays so after an interceptor's own `await`. */
  #configWithoutWait(): RemoteConfig {
    const config = this.#parent.get(RemoteConfig);
    const { ready, status$ } = this.#startUp();
    return Object.create(config, {
      ready: { value: ready },
      start: { value: () => ready },
      status$: { value: status$ },
      status: { value: computed(() => loaded(config.status())) },
      // A method with private fields works on the real object alone.
      signal: { value: (key: ReadableKey) => config.signal(key) },
    }) as RemoteConfig;
  }
}
