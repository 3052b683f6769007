import { HttpClient, provideHttpClient, withInterceptors } from '@angular/common/http';
import { provideHttpClientTesting } from '@angular/common/http/testing';
import {
  ApplicationRef,
  ChangeDetectionStrategy,
  Component,
  DoBootstrap,
  ErrorHandler,
  getPlatform,
  inject,
  Injectable,
  Injector,
  NgModule,
  PLATFORM_ID,
  provideBrowserGlobalErrorListeners,
} from '@angular/core';
import { BrowserModule, createApplication } from '@angular/platform-browser';
import { provideRemoteConfig, withCrashGuard } from 'ngx-liveconfig';
import {
  AppError,
  ErrorMessages,
  errorMessagesInterceptor,
  RcErrorToast,
  withErrorMessages,
} from 'ngx-liveconfig/errors';
import { throwError } from 'rxjs';
import { ErrorWorld, GENERIC_TEXT } from '../test-support/error-world';
import { collect } from '../test-support/world';

/** Like a vendor's handler, it has private state, so it only works with the right `this`. */
@Injectable()
class VendorHandler implements ErrorHandler {
  readonly #errors: unknown[] = [];

  get errors() {
    return this.#errors;
  }

  handleError(error: unknown) {
    this.#errors.push(error);
  }
}

const vendor = { provide: ErrorHandler, useClass: VendorHandler };
const inModule = provideRemoteConfig(() => new ErrorWorld().options(), withErrorMessages());

@NgModule({ imports: [BrowserModule], providers: [inModule, vendor] })
class AppModule implements DoBootstrap {
  ngDoBootstrap() {
    return undefined;
  }
}

@Component({
  selector: 'rc-broken',
  imports: [RcErrorToast],
  template: '<rc-error-toast [label]="fail()" /> {{ errors.messages().length }}',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Broken {
  readonly errors = inject(ErrorMessages);
  renders = 0;

  fail(): string {
    this.errors.messages();
    throw new AppError('N', { params: { n: ++this.renders } });
  }
}

const nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

/** Karma and Jasmine would each take them for a failure of the test. */
async function withUncaughtErrors(step: () => Promise<void>) {
  const { onerror } = window;
  window.onerror = null;
  try {
    await jasmine.spyOnGlobalErrorsAsync(step);
  } finally {
    window.onerror = onerror;
  }
}

describe('withErrorMessages in a real application', () => {
  let world: ErrorWorld;
  let app: { injector: Injector; destroy(): void };
  beforeEach(() => (world = new ErrorWorld()));
  afterEach(() => app?.destroy());

  const feature = () =>
    withErrorMessages({
      defaults: { A: 'First', B: 'Second', N: 'Number {n}' },
      reporter: (report) => world.reports.push(report),
    });
  const config = () => provideRemoteConfig(world.options(), feature());
  const handler = () => app.injector.get(ErrorHandler) as VendorHandler;
  const messages = () => collect(app.injector.get(ErrorMessages).message$);

  const apps = {
    'provided before': () => createApplication({ providers: [vendor, config()] }),
    'provided after': () => createApplication({ providers: [config(), vendor] }),
    'of an NgModule': () => getPlatform()!.bootstrapModule(AppModule),
  };
  for (const [label, start] of Object.entries(apps)) {
    it(`leaves in place a handler ${label}`, async () => {
      app = await start();
      const error = new Error('Bug');
      handler().handleError(error);
      await world.clock.advance(0);
      expect(handler().errors).toEqual([error]);
      expect(messages().map(({ text }) => text)).toEqual([GENERIC_TEXT]);
    });
  }

  it('works with a handler that injects it, calls it and throws', async () => {
    const useFactory = () => {
      const errors = inject(ErrorMessages);
      return {
        handleError(error: unknown) {
          errors.show(error);
          throw error;
        },
      };
    };
    app = await createApplication({ providers: [{ provide: ErrorHandler, useFactory }, config()] });
    const shown = messages();
    expect(() => handler().handleError(new AppError('A'))).toThrowError('A');
    await world.clock.advance(0);
    expect([shown.length, world.reports.length]).toEqual([1, 1]);
  });

  it('shares the handler with the crash guard', async () => {
    const isFailure = jasmine.createSpy().and.returnValue(false);
    const features = [feature(), withCrashGuard({ isFailure })];
    app = await createApplication({
      providers: [provideRemoteConfig(world.options(), ...features), vendor],
    });
    handler().handleError(new Error('Bug'));
    await world.clock.advance(0);
    expect([isFailure.calls.count(), handler().errors.length, messages().length]).toEqual([
      1, 1, 1,
    ]);
  });

  for (const listeners of [[], [provideBrowserGlobalErrorListeners()]]) {
    it(`shows uncaught errors once, with ${listeners.length} of Angular's listeners`, async () => {
      app = await createApplication({ providers: [listeners, config(), vendor] });
      const shown = messages();
      await withUncaughtErrors(async () => {
        const heard = new Promise((resolve) =>
          addEventListener('unhandledrejection', resolve, { once: true }),
        );
        void Promise.reject(new AppError('A'));
        await heard;
        throwError(() => new AppError('B')).subscribe();
        dispatchEvent(new ErrorEvent('error', { message: 'ResizeObserver loop completed' }));
        await nextFrame();
      });
      expect(shown.map(({ text }) => text)).toEqual(['First', 'Second']);
      expect([world.reports.length, handler().errors.length]).toEqual([2, listeners.length * 3]);
    });
  }

  it('comes to rest when a subscriber throws', async () => {
    app = await createApplication({ providers: [config(), vendor] });
    const errors = app.injector.get(ErrorMessages);
    let calls = 0;
    errors.message$.subscribe(() => {
      errors.dismiss();
      throw new Error(`Snackbar ${++calls}`);
    });
    await withUncaughtErrors(async () => {
      errors.show(new AppError('A'));
      for (let frame = 0; frame < 5; frame++) await nextFrame();
    });
    expect(calls).toBe(2);
  });

  it("comes to rest when the toast's own view throws at every render", async () => {
    app = await createApplication({ providers: [config(), vendor] });
    const ref = app as ApplicationRef;
    const element = document.body.appendChild(document.createElement('div'));
    const shown = messages();
    const { instance } = ref.bootstrap(Broken, element);
    for (let frame = 0; frame < 3; frame++) await nextFrame();
    const { renders } = instance;
    for (let frame = 0; frame < 3; frame++) await nextFrame();
    expect([instance.renders, shown.length]).toEqual([renders, 1]);

    // The message's end runs change detection once more.
    await world.clock.advance(8000);
    for (let frame = 0; frame < 3; frame++) await nextFrame();
    expect(instance.renders).toBeGreaterThan(renders);
    expect([shown.length, instance.errors.messages()]).toEqual([1, []]);
  });

  it('shows a request that fails while the config is being created', async () => {
    const options = () => {
      inject(HttpClient)
        .get('/early')
        .subscribe({ error: () => undefined });
      return world.options();
    };
    const refuse = () => throwError(() => new AppError('A'));
    app = await createApplication({
      providers: [
        provideRemoteConfig(options, feature()),
        provideHttpClient(withInterceptors([errorMessagesInterceptor, refuse])),
        provideHttpClientTesting(),
      ],
    });
    await world.clock.advance(0);
    expect(messages().map(({ text }) => text)).toEqual(['First']);
  });
});

describe('withErrorMessages on a server', () => {
  it('words and reports at once, and shows nothing', async () => {
    const world = new ErrorWorld();
    world.backend.latency = Infinity;
    const listen = spyOn(window, 'addEventListener').and.callThrough();
    await world.open(
      { defaults: { A: 'First' } },
      {},
      { providers: [{ provide: PLATFORM_ID, useValue: 'server' }] },
    );
    await world.throw(new AppError('A'));
    expect([world.texts, world.reports.length]).toEqual([[], 1]);
    expect(world.errors.textOf(new AppError('A'))).toBe('First');
    expect(listen.calls.allArgs().map(([type]) => type)).not.toContain('unhandledrejection');
  });
});
