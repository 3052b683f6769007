import { HttpClient, HttpErrorResponse } from '@angular/common/http';
import { inject } from '@angular/core';
import { AppError, ErrorMessagesOptions } from 'ngx-liveconfig/errors';
import { firstValueFrom, retry, throwError } from 'rxjs';
import { ErrorWorld, httpError } from '../../test-support/error-world';
import { HOUR, MINUTE } from '../../test-support/world';

describe('error reports', () => {
  let world: ErrorWorld;
  let log: jasmine.Spy;
  beforeEach(() => {
    world = new ErrorWorld();
    log = spyOn(console, 'error');
  });
  const classed = () => world.reports.map(({ code, severity }) => `${code} ${severity}`);

  it('classes by the built-in rules', async () => {
    await world.open();
    world.errors.show(new Error('Caught'));
    await world.throw(new Error('Bug'), new AppError('A'), httpError(null), httpError(null, 0));
    world.online$.next(false);
    await world.throw(new TypeError('Failed to fetch'));
    expect(classed()).toEqual([
      'generic non-fatal',
      'generic fatal',
      'A non-fatal',
      'generic non-fatal',
      'offline non-fatal',
    ]);
    expect(world.texts.length).toBe(2);
  });

  it("lets the app's rules replace them, and the catalogue override those", async () => {
    await world.open(
      {
        defaults: { A: 'a', B: 'b', C: 'c', D: { message: 'd', severity: 'not-reported' } },
        classify: ({ status }) => (status === 404 ? 'not-reported' : undefined),
      },
      { error_messages: { B: { severity: 'fatal' }, D: 'Reworded' } },
    );
    await world.throw(
      httpError('[A]', 404),
      httpError('[B]', 404),
      httpError('[C]'),
      httpError('[D]'),
    );
    expect(classed()).toEqual(['B fatal', 'C non-fatal']);
    expect(world.texts).toEqual(['b', 'c', 'Reworded']);
  });

  it('tells of a code with no message once, even if it is not to be reported', async () => {
    await world.open({ classify: () => 'not-reported' });
    const error = httpError('[NEW] no', 409);
    await world.throw(error);
    await world.clock.advance(HOUR);
    await world.throw(httpError('[NEW] no', 409));
    expect(world.reports).toEqual([
      {
        error,
        code: 'NEW',
        status: 409,
        source: 'uncaught',
        severity: 'not-reported',
        isMessageMissing: true,
      },
    ]);
  });

  it('waits for a catalogue that is loading, unless the error is fatal', async () => {
    world.backend.latency = 1000;
    await world.open({}, { error_messages: { A: 'Loaded' } });
    await world.throw(new AppError('A'), new Error('Bug'));
    expect(classed()).toEqual(['generic fatal']);
    await world.clock.advance(1000);
    expect(world.reports[1]).toEqual(
      jasmine.objectContaining({ code: 'A', isMessageMissing: false }),
    );
    expect(world.texts[0]).toBe('Loaded');
  });

  it('reports one error ever more rarely, and thirty errors a minute', async () => {
    await world.open();
    for (let minute = 0; minute < 15; minute++) {
      await world.throw(new Error('Same'), new Error('Same'));
      await world.clock.advance(MINUTE);
    }
    expect(world.reports.length).toBe(4);
    await world.throw(...Array.from({ length: 100 }, (_, n) => new Error(`Bug ${n}`)));
    expect(world.reports.length).toBe(34);
    await world.clock.advance(MINUTE);
    await world.throw(new Error('Bug 99'));
    expect(world.reports.length).toBe(35);
  });

  const fail = () => {
    throw new Error('Broken');
  };
  const broken: [string, ErrorMessagesOptions][] = [
    ['a reporter that throws', { reporter: fail }],
    ['a reporter that rejects', { reporter: () => Promise.reject(new Error('Broken')) }],
    [
      'a reporter whose observable fails',
      { reporter: () => throwError(() => new Error('Broken')) },
    ],
    ['an extractor that throws', { extract: fail }],
    ['rules that throw', { classify: fail }],
    ['a language that throws', { language: fail }],
  ];
  for (const [label, options] of broken) {
    it(`logs ${label} once, and goes on`, async () => {
      await world.open({ defaults: { A: 'First', B: 'Second' }, ...options });
      await world.throw(new AppError('A'), new AppError('B'));
      expect(world.texts).toEqual(['First', 'Second']);
      expect([world.handled.length, world.reports.length]).toEqual([2, options.reporter ? 0 : 2]);
      expect(log).toHaveBeenCalledOnceWith(
        jasmine.stringContaining(Object.keys(options)[0]),
        new Error('Broken'),
      );
    });
  }

  it("neither shows nor reports the failure of the reporter's request, or of its retry", async () => {
    await world.open({
      defaults: { A: 'First' },
      reporter: ({ code }) => inject(HttpClient).post('/log', code).pipe(retry(1)),
    });
    await world.throw(new AppError('A'));
    await world.fail('/log');
    await world.fail('/log');
    world.requests.verify();
    expect(world.texts).toEqual(['First']);
    expect(log).toHaveBeenCalledTimes(1);
  });

  it('ends the loop of a reporter whose failing request it cannot recognise', async () => {
    await world.open({
      async reporter() {
        await Promise.resolve();
        await firstValueFrom(world.http.post('/log', ''));
      },
    });
    await world.throw(new Error('Bug'));
    await world.fail('/log');
    await world.fail('/log');
    world.requests.verify();
    expect(log).toHaveBeenCalledOnceWith(jasmine.any(String), jasmine.any(HttpErrorResponse));
  });
});
