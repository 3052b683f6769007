import { HttpContext, HttpContextToken } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import { httpSource, withHttpClient } from 'ngx-liveconfig';
import { AppError, ErrorMessages, SKIP_ERROR_MESSAGE } from 'ngx-liveconfig/errors';
import { firstValueFrom, retry, Subject } from 'rxjs';
import { launchApp } from '../../test-support/angular-world';
import { ErrorWorld, GENERIC_TEXT } from '../../test-support/error-world';
import { collect } from '../../test-support/world';

describe('error messages', () => {
  const defaults = { A: 'First', B: 'Second', C: 'Third', D: 'Fourth', N: 'Number {n}' };
  const numbered = (n: number) => new AppError('N', { params: { n } });
  let world: ErrorWorld;
  beforeEach(() => (world = new ErrorWorld()));

  it('keeps the newest three, each for the duration since it last occurred', async () => {
    await world.open({ defaults, duration: 5000 });
    await world.throw(...['A', 'B', 'C', 'D'].map((code) => new AppError(code)));
    expect(collect(world.errors.message$).map(({ code }) => code)).toEqual(['B', 'C', 'D']);
    world.errors.dismiss(world.errors.messages()[2].id);
    await world.clock.advance(4999);
    await world.throw(new AppError('B'));
    expect(world.texts).toEqual(['Second', 'Third']);
    await world.clock.advance(1);
    expect(world.texts).toEqual(['Second']);
    await world.clock.advance(5000);
    expect([world.texts, world.emitted.length]).toEqual([[], 4]);
  });

  it('shows a storm once, even if dismissed, until it pauses or is reworded', async () => {
    await world.open({ defaults, stormGap: 500 });
    for (let n = 0; n < 100; n++) {
      await world.throw(numbered(n));
      if (n === 50) world.errors.dismiss();
      await world.clock.advance(499);
    }
    await world.clock.advance(1);
    await world.throw(numbered(100));
    world.errors.dismiss();
    await world.publish({ error_messages: { N: 'New {n}' } });
    await world.throw(numbered(101));
    expect(world.emitted.map(({ text }) => text)).toEqual(['Number 0', 'Number 100', 'New 101']);
  });

  it('updates the values of a message that is raised again', async () => {
    await world.open({ defaults });
    await world.throw(numbered(1));
    await world.clock.advance(1000);
    await world.throw(numbered(2));
    expect(world.texts).toEqual(['Number 2']);
  });

  it('shows one text once, for however many codes', async () => {
    await world.open();
    await world.throw(...Array.from({ length: 1000 }, (_, n) => new AppError(`E${n}`)));
    expect(world.emitted.map(({ text }) => text)).toEqual([GENERIC_TEXT]);
    expect(world.clock.pendingTimers).toBeLessThan(100);
    await world.publish({ error_messages: { E1: 'Known' } });
    expect(world.texts).toEqual([GENERIC_TEXT, 'Known']);
    world.errors.dismiss(world.emitted[0].id);
    expect(world.texts).toEqual(['Known']);
  });

  it('shows the same object again when it is thrown again later', async () => {
    const error = new AppError('A');
    await world.open({ defaults });
    await world.throw(error);
    await world.clock.advance(8100);
    world.errors.show(error);
    await world.clock.advance(0);
    expect(world.emitted.map((message) => message.error)).toEqual([error, error]);
  });

  it('shows nothing for a cancelled request or a silent code', async () => {
    await world.open({}, { error_messages: { A: { silent: true } } });
    await world.throw(new DOMException('', 'AbortError'), new AppError('A'));
    expect([world.emitted, world.reports.map(({ code }) => code)]).toEqual([[], ['A']]);
  });

  it('ends with the injector', async () => {
    await world.open();
    await world.throw(new Error());
    const complete = jasmine.createSpy();
    world.errors.message$.subscribe({ complete });
    world.errors.show(new AppError('LATE'));
    TestBed.resetTestingModule();
    await world.clock.advance(0);
    expect([world.clock.pendingTimers, world.reports.length]).toEqual([0, 1]);
    expect(complete).toHaveBeenCalled();
  });

  it('names the missing feature', () => {
    launchApp(world);
    expect(() => TestBed.inject(ErrorMessages)).toThrowError(/Add withErrorMessages\(\)/);
  });

  describe('through the interceptor', () => {
    const send = (context?: HttpContext) =>
      firstValueFrom(world.http.get('/api', { context })).catch((error: unknown) => error);

    it('shows an error once, however and whenever it arrives again', async () => {
      await world.open({ defaults });
      const caught = send();
      await world.fail('/api', { code: 'A' });
      const error = await caught;
      await world.clock.advance(600_000);
      await world.throw(error, new Error('Wrapped', { cause: error }));
      world.errors.show(error);
      await world.clock.advance(0);
      expect(world.emitted).toEqual([{ id: 1, code: 'A', text: 'First', error }]);
      expect(world.reports.map(({ source }) => source)).toEqual(['http']);
    });

    it("gives way to the app's own code for the same error", async () => {
      await world.open({ defaults });
      const caught = send();
      await world.fail('/api');
      await world.throw(new AppError('B', { cause: await caught }));
      expect(world.texts).toEqual(['Second']);
    });

    it('shows slow retries once, and a new request again', async () => {
      await world.open({ defaults });
      const again$ = new Subject<void>();
      world.http
        .get('/api')
        .pipe(retry({ count: 4, delay: () => again$ }))
        .subscribe({ error: (error: unknown) => void world.throw(error) });
      for (let attempt = 0; attempt < 5; attempt++) {
        await world.fail('/api', { code: 'A' });
        await world.clock.advance(20_000);
        again$.next();
      }
      expect([world.emitted.length, world.reports.length, world.handled.length]).toEqual([1, 1, 1]);
      void send();
      await world.fail('/api', { code: 'A' });
      expect(world.texts).toEqual(['First']);
    });

    it('follows a retry that fails otherwise, and withdraws when one succeeds', async () => {
      await world.open({ defaults });
      world.http.get('/api').pipe(retry(2)).subscribe();
      await world.fail('/api', { code: 'A' }, 503);
      await world.fail('/api', { code: 'B' }, 409);
      expect(world.texts).toEqual(['Second']);
      world.requests.expectOne('/api').flush({});
      await world.clock.advance(0);
      expect(world.texts).toEqual([]);
    });

    it('does not withdraw a message that another request still needs', async () => {
      await world.open();
      world.http.get('/retried').pipe(retry(1)).subscribe();
      void send();
      await world.fail('/retried');
      await world.fail('/api');
      world.requests.expectOne('/retried').flush({});
      await world.clock.advance(0);
      expect(world.texts).toEqual([GENERIC_TEXT]);
    });

    it('leaves a request that opted out to its caller', async () => {
      await world.open({ defaults });
      const caught = send(new HttpContext().set(SKIP_ERROR_MESSAGE, true));
      await world.fail('/api', { code: 'A' });
      await world.throw(await caught);
      expect([world.emitted, world.reports]).toEqual([[], []]);
      world.errors.show(await caught);
      await world.clock.advance(0);
      expect(world.texts).toEqual(['First']);
    });

    it("is quiet about the config's requests, but not about others with their context", async () => {
      const context = new HttpContext().set(new HttpContextToken(() => 0), 1);
      await world.open(
        {},
        {},
        {
          options: { source: httpSource('/config.json') },
          features: [withHttpClient({ context })],
        },
      );
      await world.fail('/config.json');
      expect((await world.client.ready).fetch).toBe('failed');
      expect([world.emitted, world.reports]).toEqual([[], []]);
      void send(context);
      await world.fail('/api');
      expect(world.texts).toEqual([GENERIC_TEXT]);
    });
  });
});
