import {
  HttpContext,
  HttpContextToken,
  HttpEventType,
  HttpInterceptorFn,
  provideHttpClient,
  withFetch,
  withInterceptors,
} from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { httpSource, RemoteConfig, stringKey, withHttpClient } from 'ngx-liveconfig';
import { ofrepSource } from 'ngx-liveconfig/backends';
import { launchApp } from '../../../test-support/angular-world';
import { World } from '../../../test-support/world';

describe('withHttpClient', () => {
  const title = stringKey('title', 'own');
  const IS_CONFIG = new HttpContextToken(() => false);
  const addToken: HttpInterceptorFn = (request, next) =>
    next(request.clone({ setHeaders: { Authorization: inject(RemoteConfig).get(title) } }));
  let world: World;
  beforeEach(() => (world = new World()));

  async function launch(url = '/config.json') {
    const config = launchApp(world, {
      options: { source: httpSource(url) },
      features: [withHttpClient({ context: new HttpContext().set(IS_CONFIG, true) })],
      providers: [provideHttpClient(withInterceptors([addToken])), provideHttpClientTesting()],
    });
    await world.clock.advance(0);
    return { config, call: TestBed.inject(HttpTestingController).expectOne(url) };
  }

  it('goes through interceptors, even one that reads the config', async () => {
    const { config, call } = await launch();
    expect(call.request.headers.get('Authorization')).toBe('own');
    expect(call.request.context.get(IS_CONFIG)).toBeTrue();
    call.flush(new TextEncoder().encode('\ufeff{"title":"remote"}').buffer);
    await config.ready;
    expect(config.get(title)).toBe('remote');
  });

  it("passes on the body of a refusal, so that OFREP's errorCode is named", async () => {
    const config = launchApp(world, {
      options: { source: ofrepSource('/flags') },
      features: [withHttpClient()],
      providers: [provideHttpClient(), provideHttpClientTesting()],
    });
    await world.clock.advance(0);
    TestBed.inject(HttpTestingController)
      .expectOne({ method: 'POST' })
      .flush(new TextEncoder().encode('{"errorCode":"TARGETING_KEY_MISSING"}').buffer, {
        status: 400,
        statusText: 'Bad Request',
      });
    expect((await config.ready).lastError?.message).toContain('400 (TARGETING_KEY_MISSING)');
  });

  it('asks XHR to revalidate, unless that would cost a preflight', async () => {
    expect((await launch()).call.request.headers.has('Cache-Control')).toBeTrue();
    expect(
      (await launch('https://cdn.test/config.json')).call.request.headers.has('Cache-Control'),
    ).toBeFalse();
  });

  it('passes on the status and Retry-After of a failure', async () => {
    const { config, call } = await launch();
    call.flush(null, { status: 429, statusText: 'Slow down', headers: { 'Retry-After': '60' } });
    expect((await config.ready).lastError).toEqual(
      jasmine.objectContaining({ status: 429, retryAfter: 60_000 }),
    );
  });

  it('reports a network error', async () => {
    const { config, call } = await launch();
    call.error(new ProgressEvent('error'));
    expect((await config.ready).lastError?.code).toBe('network');
  });

  it('cancels the request at the timeout', async () => {
    const { call } = await launch();
    await world.clock.advance(10_000);
    expect(call.cancelled).toBeTrue();
  });

  it('cancels the download past the size limit', async () => {
    const { config, call } = await launch();
    call.event({ type: HttpEventType.DownloadProgress, loaded: 2 ** 24 + 1 });
    expect([(await config.ready).lastError?.code, call.cancelled]).toEqual([
      'limit-exceeded',
      true,
    ]);
  });

  for (const [label, features] of [
    ['XHR', []],
    ['fetch', [withFetch()]],
  ] as const) {
    it(`reads through the real ${label} backend`, async () => {
      const config = launchApp(world, {
        options: { source: httpSource(URL.createObjectURL(new Blob(['{"title":"real"}']))) },
        features: [withHttpClient()],
        providers: [provideHttpClient(...features)],
      });
      await config.ready;
      expect(config.get(title)).toBe('real');
    });
  }
});
