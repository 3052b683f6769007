import {
  HTTP_INTERCEPTORS,
  HttpClient,
  HttpHandler,
  HttpInterceptor,
  HttpInterceptorFn,
  HttpRequest,
  HttpResponse,
  provideHttpClient,
  withInterceptors,
  withInterceptorsFromDi,
} from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { inject, Injectable, InjectionToken, Provider } from '@angular/core';
import { toObservable } from '@angular/core/rxjs-interop';
import { TestBed } from '@angular/core/testing';
import {
  httpSource,
  isConfigRequest,
  RemoteConfig,
  stringKey,
  withHttpClient,
  withTransferState,
} from 'ngx-liveconfig';
import { ConfigOptions } from 'ngx-liveconfig/core';
import { defer, first, from, lastValueFrom, ObservableInput, of, retry, switchMap } from 'rxjs';
import { launchApp } from '../../../test-support/angular-world';
import { startRender } from '../../../test-support/server-world';
import { HOUR, World } from '../../../test-support/world';

const region = stringKey('region', 'default');
const withRegion = (request: HttpRequest<unknown>, config: RemoteConfig) =>
  request.clone({ setHeaders: { Region: config.get(region) } });
const withToken = (request: HttpRequest<unknown>) =>
  request.clone({ setHeaders: { Authorization: 'token' } });

@Injectable({ providedIn: 'root' })
class Settings {
  readonly config = inject(RemoteConfig);
  readonly ready = this.config.ready;
  readonly ready$ = from(this.ready);
  readonly status$ = this.config.status$;
}

const waitFor =
  (
    wait: (config: RemoteConfig) => ObservableInput<unknown>,
    find = () => inject(RemoteConfig),
  ): HttpInterceptorFn =>
  (request, next) => {
    const config = find();
    return from(wait(config)).pipe(switchMap(() => next(withRegion(request, config))));
  };
const waitForReady = waitFor((config) => config.ready);
const addToken: HttpInterceptorFn = (request, next) =>
  from(Promise.resolve()).pipe(switchMap(() => next(withToken(request))));

@Injectable()
class AddToken implements HttpInterceptor {
  intercept(request: HttpRequest<unknown>, next: HttpHandler) {
    return from(Promise.resolve()).pipe(switchMap(() => next.handle(withToken(request))));
  }
}

@Injectable()
class WaitForReady implements HttpInterceptor {
  readonly #config = inject(RemoteConfig);

  intercept(request: HttpRequest<unknown>, next: HttpHandler) {
    return defer(() => this.#config.ready).pipe(
      switchMap(() => next.handle(withRegion(request, this.#config))),
    );
  }
}

/** A class that awaits something of the app's settings, and then sends the request. */
function awaiting(wait: (settings: Settings) => Promise<unknown>): new () => HttpInterceptor {
  return class {
    readonly #settings = inject(Settings);

    intercept(request: HttpRequest<unknown>, next: HttpHandler) {
      return from(this.#send(request, next));
    }

    async #send(request: HttpRequest<unknown>, next: HttpHandler) {
      await wait(this.#settings);
      return lastValueFrom(next.handle(withRegion(request, this.#settings.config)));
    }
  };
}

const classes = (...types: (new () => HttpInterceptor)[]): Provider[] =>
  types.map((useClass) => ({ provide: HTTP_INTERCEPTORS, useClass, multi: true }));

describe('an interceptor that waits for the config', () => {
  let world: World;
  beforeEach(() => (world = new World()));

  const backend = () => TestBed.inject(HttpTestingController);
  const answer = () => new TextEncoder().encode('{"region":"remote"}').buffer;
  const options = { source: httpSource('config.json') };
  const httpProviders = (functions: HttpInterceptorFn[]) => [
    provideHttpClient(withInterceptors(functions), withInterceptorsFromDi()),
    provideHttpClientTesting(),
  ];
  const launch = (
    functions: HttpInterceptorFn[],
    providers: Provider[] = [],
    own?: Partial<ConfigOptions>,
  ) =>
    launchApp(world, {
      options: { ...options, ...own },
      features: [withHttpClient()],
      providers: [...httpProviders(functions), providers],
    });

  const cases: Record<string, [HttpInterceptorFn[], Provider[]?]> = {
    'for ready': [[waitForReady, addToken]],
    'for start()': [[waitFor((config) => config.start()), addToken]],
    'on status$': [[addToken, waitFor((c) => c.status$.pipe(first(({ loading }) => !loading)))]],
    'behind an async one': [[addToken, waitForReady]],
    'after an await of its own': [
      [addToken, waitFor((config) => Promise.resolve().then(() => config.ready))],
    ],
    'through a service': [
      [
        addToken,
        waitFor(
          (config) => config.ready,
          () => inject(Settings).config,
        ),
      ],
    ],
    'as a class': [[], classes(WaitForReady, AddToken)],
    'as a class behind an async class': [[], classes(AddToken, WaitForReady)],
    'as a class behind an async function': [[addToken], classes(WaitForReady)],
    'on a promise in a field': [[addToken, waitFor(() => inject(Settings).ready)]],
    'on an observable in a field': [[addToken, waitFor(() => inject(Settings).ready$)]],
    'on status$ in a field': [
      [addToken, waitFor(() => inject(Settings).status$.pipe(first(({ loading }) => !loading)))],
    ],
    'as a class that awaits a field': [
      [addToken],
      classes(awaiting(async ({ ready }) => await ready)),
    ],
    'as a class, with Promise.all and finally': [
      [addToken],
      classes(awaiting(({ ready }) => Promise.all([ready, ready.finally(() => undefined)]))),
    ],
    'as a class, after an await of its own': [
      [addToken],
      classes(awaiting(({ config }) => Promise.resolve().then(() => config.ready))),
    ],
    'on a field, after many awaits': [
      [],
      classes(
        awaiting(async ({ ready }) => {
          for (let step = 0; step < 20; step++) await Promise.resolve();
          await ready;
        }),
        AddToken,
      ),
    ],
    'on the status signal': [
      [addToken, waitFor((c) => toObservable(c.status).pipe(first(({ loading }) => !loading)))],
    ],
  };
  for (const [how, [functions, providers]] of Object.entries(cases)) {
    it(`${how} holds up the app's requests, and not the config's`, async () => {
      const config = launch(functions, providers);
      const settle = async () => {
        for (let turn = 0; turn < 2; turn++) {
          TestBed.tick();
          await world.clock.advance(0);
        }
      };
      let isReady = false;
      TestBed.inject(HttpClient).get('early').subscribe();
      await settle();
      TestBed.inject(HttpClient).get('late').subscribe();
      void config.ready.then(() => (isReady = true));
      await settle();

      const own = backend().expectOne('config.json');
      expect([own.request.headers.get('Authorization'), isReady]).toEqual(['token', false]);
      expect(backend().match(() => true).length).toBe(0);
      own.flush(answer());
      await config.ready;
      await settle();
      const regions = backend()
        .match(() => true)
        .map(({ request }) => request.headers.get('Region'));
      expect(regions).toEqual(['remote', 'remote']);
      expect(world.eventsOf('source-issue')).toEqual([]);
    });
  }

  it('lets through the request for a token that the config needs', async () => {
    const fetchToken: HttpInterceptorFn = (request, next) =>
      request.url === 'token'
        ? next(request)
        : inject(HttpClient)
            .get('token')
            .pipe(switchMap(() => next(withToken(request))));
    launch([fetchToken, waitForReady]);
    await world.clock.advance(0);
    backend().expectOne('token').flush({});
    await world.clock.advance(0);
    expect(backend().expectOne('config.json').request.headers.has('Authorization')).toBeTrue();
  });

  describe('after a token that takes 500 ms', () => {
    const slowToken = () => new Promise<void>((done) => world.clock.schedule(done, 500));
    const sent = () => backend().match(() => true);

    it('goes on as soon as it has the token, if it keeps that', async () => {
      let token: Promise<void> | undefined;
      const wait = awaiting(({ config }) => (token ??= slowToken()).then(() => config.ready));
      const config = launch([addToken], classes(wait));
      TestBed.inject(HttpClient).get('orders').subscribe();
      await world.clock.advance(500);
      const [own, ...others] = sent();
      expect([own?.request.url, others.length]).toEqual(['config.json', 0]);
      own.flush(answer());
      expect((await config.ready).origin).toBe('remote');
      await world.clock.advance(HOUR);
      expect(sent().map(({ request }) => [request.url, request.headers.get('Region')])).toEqual([
        ['orders', 'remote'],
      ]);
    });

    it('gets the values at the timeout, and the cure, if it asks anew each time', async () => {
      const wait = awaiting(({ config }) => slowToken().then(() => config.ready));
      const config = launch([addToken], classes(wait));
      await world.clock.advance(3000);
      backend().expectOne('config.json').flush(answer());
      await world.clock.advance(0);
      expect(config.get(region)).toBe('remote');
      expect(world.eventsOf('source-issue').map(({ error }) => error.message)).toEqual([
        jasmine.stringContaining('isConfigRequest'),
      ]);
    });

    it('is told from one that does not wait: one request, and nobody is ready early', async () => {
      let running = 0;
      const auth: HttpInterceptorFn = (request, next) => {
        running++;
        const response = slowToken().then(() => lastValueFrom(next(withToken(request))));
        return from(response.finally(() => running--));
      };
      const config = launch([auth]);
      const origins: string[] = [];
      for (let turn = 0; turn < 10; turn++) {
        await world.clock.advance(100);
        void config.ready.then(({ origin }) => origins.push(origin));
      }
      await world.clock.advance(1000);
      const own = backend().expectOne('config.json');
      expect([own.request.headers.get('Authorization'), origins]).toEqual(['token', []]);
      own.flush(answer());
      await world.clock.advance(HOUR);
      expect([origins, running, sent().length]).toEqual([Array(10).fill('remote'), 0, 0]);
    });
  });

  it('runs once for a request that is on its way while the app waits', async () => {
    const interceptor = jasmine.createSpy().and.callFake(addToken);
    const config = launch([interceptor]);
    void config.ready.then(() => undefined);
    await world.clock.advance(100);
    void config.ready.then(() => undefined);
    await world.clock.advance(100);
    expect(interceptor).toHaveBeenCalledTimes(1);
  });

  it('may send the request again after a 401', async () => {
    const config = launch([(request, next) => next(request).pipe(retry(1)), waitForReady]);
    await world.clock.advance(0);
    backend().expectOne('config.json').flush(null, { status: 401, statusText: 'Unauthorized' });
    await world.clock.advance(0);
    backend().expectOne('config.json').flush(answer());
    expect((await config.ready).origin).toBe('remote');
  });

  it('does not mislead a service that is first made for it', async () => {
    const REGION = new InjectionToken('', {
      factory: () => {
        const config = inject(RemoteConfig);
        return config.ready.then(() => config.get(region));
      },
    });
    launch([(request, next) => (void inject(REGION), next(request))]);
    await world.clock.advance(0);
    backend().expectOne('config.json').flush(answer());
    expect(await TestBed.inject(REGION)).toBe('remote');
  });

  describe("on a promise of the app's that follows ready", () => {
    const KEPT = new InjectionToken('', { factory: () => inject(RemoteConfig).ready.then(String) });
    const issues = () => world.eventsOf('source-issue').map(({ error }) => error.message);
    const cure = [jasmine.stringContaining('isConfigRequest')];

    for (const [limit, timeouts] of [
      [3000, {}],
      [1000, { fetchTimeout: 1000 }],
      [10_000, { readyTimeout: HOUR }],
    ] as const) {
      it(`is named after ${limit} ms, and the request keeps its token`, async () => {
        const config = launch([waitFor(() => inject(KEPT)), addToken], [], timeouts);
        await world.clock.advance(limit - 1);
        expect([issues(), backend().match(() => true)]).toEqual([[], []]);
        await world.clock.advance(1);
        expect(issues()).toEqual(cure);

        void config.fetch({ force: true });
        await world.clock.advance(0);
        const own = backend().expectOne('config.json');
        expect(own.request.headers.get('Authorization')).toBe('token');
        own.flush(answer());
        await world.clock.advance(0);
        expect([config.get(region), issues()]).toEqual(['remote', cure]);
      });
    }

    it('is named once if it waits for every fetch', async () => {
      launch([waitFor((config) => config.fetch())], [], { readyTimeout: HOUR });
      await world.clock.advance(HOUR);
      expect(world.eventsOf('fetch-failed').length).toBeGreaterThan(1);
      expect(issues()).toEqual(cure);
    });

    it('is named in the console of a production build', async () => {
      const warn = spyOn(console, 'warn');
      Object.assign(globalThis, { process: { env: { NODE_ENV: 'production' } } });
      try {
        launch([waitFor(() => inject(KEPT))], [], { logger: undefined });
      } finally {
        Reflect.deleteProperty(globalThis, 'process');
      }
      await world.clock.advance(3000);
      expect(warn.calls.allArgs()).toEqual([cure]);
    });
  });

  it('is not blamed for a slow backend', async () => {
    launch([waitForReady]);
    await world.clock.advance(HOUR);
    expect(world.eventsOf('source-issue')).toEqual([]);
  });

  it('is not blamed for a request that a sign-in has replaced', async () => {
    const config = launch([
      waitFor(() => new Promise<void>((done) => world.clock.schedule(done, 100))),
    ]);
    await world.clock.advance(50);
    void config.setContext({ id: 'b' });
    await world.clock.advance(HOUR);
    expect(world.eventsOf('source-issue')).toEqual([]);
  });

  it("can recognise the config's request", async () => {
    launch([]);
    TestBed.inject(HttpClient).get('other').subscribe();
    await world.clock.advance(0);
    const requests = ['config.json', 'other'].map((url) => backend().expectOne(url).request);
    expect(requests.map(isConfigRequest)).toEqual([true, false]);
  });

  it("leaves an app's own HttpClient in charge", async () => {
    @Injectable()
    class PrefixingClient extends HttpClient {
      constructor() {
        const handler = inject(HttpHandler);
        super({ handle: (request) => handler.handle(request.clone({ url: `v2/${request.url}` })) });
      }
    }
    launch([], [{ provide: HttpClient, useClass: PrefixingClient }, classes(WaitForReady)]);
    await world.clock.advance(0);
    expect(backend().match('v2/config.json').length).toBe(1);
  });

  it('does not hold up a render on the server', async () => {
    const { config, finish } = startRender(world, {
      options: { source: httpSource('config.json') },
      features: [withHttpClient(), withTransferState()],
      providers: [
        provideHttpClient(
          withInterceptors([
            addToken,
            waitForReady,
            () => of(new HttpResponse({ body: { region: 'remote' } })),
          ]),
        ),
      ],
    });
    await config.ready;
    expect(config.get(region)).toBe('remote');
    finish();
  });
});
