import { Location } from '@angular/common';
import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { provideLocationMocks } from '@angular/common/testing';
import { ApplicationRef, EnvironmentProviders, Provider } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideRouter, Router } from '@angular/router';
import { provideServiceWorker, SwUpdate } from '@angular/service-worker';
import { httpSource, withHttpClient } from 'ngx-liveconfig';
import { firestoreSource } from 'ngx-liveconfig/backends';
import { combineSources, ConfigOptions, ConfigSource } from 'ngx-liveconfig/core';
import {
  bypassServiceWorker,
  ServiceWorkerFeatureOptions,
  withServiceWorker,
} from 'ngx-liveconfig/service-worker';
import { UpdateGate, withUpdateGate } from 'ngx-liveconfig/updates';
import { Subject } from 'rxjs';
import { launchApp } from '../test-support/angular-world';
import { GateWorld } from '../test-support/gate-world';
import { HOUR, MINUTE } from '../test-support/world';

class FakeUpdates {
  readonly isEnabled = true;
  readonly versionUpdates = new Subject<unknown>();
  readonly unrecoverable = new Subject<unknown>();
  readonly checkForUpdate = jasmine.createSpy().and.resolveTo(false);

  announce(hash: string, type = 'VERSION_READY') {
    this.versionUpdates.next({ type, latestVersion: { hash } });
  }
}

describe('withServiceWorker', () => {
  const never = new Promise<never>(() => {});
  let world: GateWorld;
  let updates: FakeUpdates;
  let controller: jasmine.Spy;
  let network: jasmine.Spy<typeof fetch>;

  async function launch(
    feature?: ServiceWorkerFeatureOptions,
    options?: Partial<ConfigOptions>,
    worker: (Provider | EnvironmentProviders)[] = [{ provide: SwUpdate, useValue: updates }],
  ) {
    launchApp(world, {
      options,
      features: [withUpdateGate({ currentVersion: '1.0.0' }), withServiceWorker(feature)],
      providers: [
        world.pageProvider,
        provideRouter([{ path: 'orders', loadChildren: () => never }]),
        provideLocationMocks(),
        worker,
      ],
    });
    world.gate = TestBed.inject(UpdateGate);
    await world.pass(0);
  }

  const requested = () => network.calls.allArgs().map(([url]) => url);

  beforeEach(() => {
    world = new GateWorld();
    updates = new FakeUpdates();
    controller = spyOnProperty(ServiceWorkerContainer.prototype, 'controller');
    controller.and.returnValue({});
    network = spyOn(window, 'fetch').and.resolveTo({
      status: 304,
      text: async () => '',
    } as Response);
  });

  describe('as a patch source', () => {
    it('offers a version once it is downloaded, and Update reloads', async () => {
      await launch();
      updates.announce('b', 'VERSION_DETECTED');
      updates.announce('b', 'VERSION_INSTALLATION_FAILED');
      expect(world.state.surface).toBeUndefined();
      updates.announce('b');
      expect(world.state.surface).toBe('patchReady');
      await world.gate.update();
      expect(world.page.reload).toHaveBeenCalledTimes(1);
    });

    it('offers a version that a check finds and the worker does not announce', async () => {
      await launch();
      await world.gate.checkNow();
      await world.pass(0);
      expect(world.state.surface).toBeUndefined();
      updates.checkForUpdate.and.resolveTo(true);
      await world.gate.checkNow();
      await world.pass(0);
      expect(world.state.surface).toBe('patchReady');
    });

    it('is stable, and reloads after a timeout, when a check never settles', async () => {
      updates.checkForUpdate.and.returnValue(never);
      world.serve({ min_version: '2.0.0' });
      await launch({ checkInterval: MINUTE });
      expect(world.state.surface).toBe('forceUpdate');
      await world.pass(MINUTE);
      await TestBed.inject(ApplicationRef).whenStable();
      void world.gate.update();
      await world.pass(9999);
      expect(world.page.reload).not.toHaveBeenCalled();
      await world.pass(1);
      expect(world.page.reload).toHaveBeenCalledTimes(1);
    });

    it('does not wait for a worker that does not control the page', async () => {
      controller.and.returnValue(null);
      updates.checkForUpdate.and.returnValue(never);
      world.serve({ min_version: '2.0.0' });
      await launch();
      await world.gate.update();
      expect(world.page.reload).toHaveBeenCalledTimes(1);
    });

    it('checks only if asked to: on time, through failures, not offline, until the end', async () => {
      await launch();
      await world.pass(HOUR);
      updates.checkForUpdate.and.rejectWith(new Error('no'));
      await launch({ checkInterval: MINUTE });
      expect(updates.checkForUpdate).not.toHaveBeenCalled();
      await world.pass(2 * MINUTE);
      world.online$.next(false);
      await world.pass(5 * MINUTE);
      world.online$.next(true);
      await world.pass(MINUTE);
      TestBed.resetTestingModule();
      await world.clock.advance(HOUR);
      expect(updates.checkForUpdate).toHaveBeenCalledTimes(3);
    });

    it('refuses an interval that is not one', () => {
      for (const checkInterval of [0, 60, -1, NaN, '5000' as never]) {
        expect(() => withServiceWorker({ checkInterval })).toThrowError(/"checkInterval".*1000/);
      }
    });

    for (const [name, worker] of [
      ['disabled', [provideServiceWorker('ngsw-worker.js', { enabled: false })]],
      ['not provided', []],
    ] as const) {
      it(`is harmless when the worker is ${name}`, async () => {
        await launch({ checkInterval: MINUTE }, { source: httpSource('/c.json') }, [...worker]);
        expect(requested()).toEqual(['/c.json']);
        world.gate.applyPolicy({ min_version: '2.0.0' });
        await world.gate.update();
        expect(world.page.reload).toHaveBeenCalledTimes(1);
      });
    }
  });

  describe('when the worker is unrecoverable', () => {
    async function breakWorker(reason = 'chunk-A.js is gone') {
      updates.unrecoverable.next({ reason });
      await world.pass(0);
    }

    it('reloads once, and not while offline', async () => {
      await launch();
      world.online$.next(false);
      await breakWorker();
      expect(world.page.reload).not.toHaveBeenCalled();
      world.online$.next(true);
      await breakWorker();
      await launch();
      await breakWorker();
      expect(world.page.reload).toHaveBeenCalledTimes(1);
    });

    it('gives the worker five seconds, then reloads once to where the router was heading', async () => {
      updates.checkForUpdate.and.returnValue(never);
      await launch();
      void TestBed.inject(Router).navigateByUrl('/orders');
      await breakWorker();
      await breakWorker('chunk-B.js is gone');
      await world.pass(4999);
      expect(world.page.reload).not.toHaveBeenCalled();
      await world.pass(1);
      expect(TestBed.inject(Location).path()).toBe('/orders');
      await world.pass(HOUR);
      expect(world.page.reload).toHaveBeenCalledTimes(1);
    });
  });

  describe('config requests', () => {
    for (const [url, expected = url] of [
      ['/c.json', '/c.json?ngsw-bypass=true'],
      ['c.json#top?', 'c.json?ngsw-bypass=true'],
      ['http://localhost/c?a=b%20c', 'http://localhost/c?a=b%20c&ngsw-bypass=true'],
      ['/c.json?ngsw-bypass'],
      ['data:application/json,{}'],
      [
        'https://firebasestorage.googleapis.com/v0/b/a/o/c?alt=media',
        'https://firebasestorage.googleapis.com/v0/b/a/o/c?alt=media&ngsw-bypass=true',
      ],
    ]) {
      it(`asks for ${url} as ${expected}, with no header`, async () => {
        await launch({}, { source: httpSource(url) });
        expect(requested()).toEqual([expected]);
        expect(network.calls.argsFor(0)[1]?.headers).toEqual({});
      });
    }

    const SHEET = 'https://sheets.googleapis.com/v4/spreadsheets/a/values/b?key=k';
    const bypassHeaders = () =>
      network.calls.allArgs().map(([, init]) => new Headers(init?.headers).has('ngsw-bypass'));

    for (const url of [
      SHEET,
      'https://bucket.example/c.json?X-Amz-Expires=60&X-Amz-Signature=1',
      'https://storage.googleapis.com/bucket/c.json?X-Goog-Signature=1',
      '/c.json?Expires=1&Signature=1&Key-Pair-Id=K',
    ]) {
      it(`uses the header for ${url}, which takes no other parameter`, async () => {
        await launch({}, { source: httpSource(url, { headers: { 'X-Team': 'shop' } }) });
        expect(requested()).toEqual([url]);
        expect(network.calls.argsFor(0)[1]?.headers).toEqual({
          'x-team': 'shop',
          'ngsw-bypass': 'true',
        });
      });
    }

    it('uses the header for Firestore at any address, also among other sources', async () => {
      const source = combineSources({
        document: firestoreSource({ projectId: 'shop', baseUrl: 'http://localhost:8080' }),
        file: httpSource('/c.json'),
      });
      await launch({}, { source });
      const headers = bypassHeaders();
      expect(Object.fromEntries(requested().map((url, index) => [url, headers[index]]))).toEqual({
        'http://localhost:8080/v1/projects/shop/databases/(default)/documents/config/default': true,
        '/c.json?ngsw-bypass=true': false,
      });
    });

    it('adds no parameter to a request that has the header', async () => {
      await launch({}, { source: httpSource('/c.json', { headers: { 'Ngsw-Bypass': '' } }) });
      expect(requested()).toEqual(['/c.json']);
    });

    describe('when a request with the header fails', () => {
      const unreachable = () => Promise.reject(new TypeError('Failed to fetch'));
      const answer = (status: number) => async () => new Response('{"a":1}', { status });
      const host = (marked: () => Promise<Response>, plain: () => Promise<Response>) =>
        network.and.callFake((_, init) =>
          new Headers(init?.headers).has('ngsw-bypass') ? marked() : plain(),
        );
      const start = () => launch({}, { source: httpSource(SHEET) });

      for (const [how, refusal] of [
        ['in its preflight', unreachable],
        ['with a 400', answer(400)],
      ] as const) {
        it(`goes without it to a host that refuses it ${how}`, async () => {
          host(refusal, answer(200));
          await start();
          expect(bypassHeaders()).toEqual([true, false]);
          expect(world.client.getByName('a')).toBe(1);
        });
      }

      it("reports the network's error rather than the worker's 504", async () => {
        host(unreachable, answer(504));
        await start();
        expect((await world.client.fetch({ force: true })).error?.code).toBe('network');
      });

      it("does not ask the worker's cache once the host has taken the header", async () => {
        host(answer(200), answer(200));
        await start();
        host(unreachable, answer(200));
        expect((await world.client.fetch({ force: true })).error?.code).toBe('network');
        expect(bypassHeaders()).toEqual([true, true]);
      });

      it("does not ask the worker's cache while offline", async () => {
        spyOnProperty(navigator, 'onLine').and.returnValue(false);
        host(unreachable, answer(200));
        await expectAsync(bypassServiceWorker(network)(SHEET, {})).toBeRejected();
        expect(bypassHeaders()).toEqual([true]);
      });
    });

    it('leaves the URL alone on request', async () => {
      await launch({ bypass: false }, { source: httpSource('/c.json?signature=1') });
      expect(requested()).toEqual(['/c.json?signature=1']);
    });

    it('passes the worker by on either side of withHttpClient()', async () => {
      const features = [withServiceWorker(), withHttpClient()];
      for (const order of [features, [...features].reverse()]) {
        launchApp(world, {
          options: { source: httpSource('/c.json') },
          features: order,
          providers: [
            { provide: SwUpdate, useValue: updates },
            provideHttpClient(),
            provideHttpClientTesting(),
          ],
        });
        await world.pass(0);
        const requests = TestBed.inject(HttpTestingController).match(() => true);
        expect(requests.map(({ request }) => request.url)).toEqual(['/c.json?ngsw-bypass=true']);
      }
    });

    it("wraps a source's own fetch", async () => {
      const own = jasmine.createSpy().and.returnValue(never);
      await launch({}, { source: httpSource('/c.json', { fetch: bypassServiceWorker(own) }) });
      expect(own).toHaveBeenCalledOnceWith('/c.json?ngsw-bypass=true', jasmine.anything());
    });

    it('keeps the traits of a source that is a class', async () => {
      class Source implements ConfigSource {
        #count = 0;
        get minimumFetchInterval() {
          return HOUR;
        }
        fetch() {
          return { values: { count: ++this.#count } };
        }
      }
      await launch({}, { source: new Source() });
      expect((await world.client.fetch()).outcome).toBe('throttled');
      expect(world.client.getByName('count')).toBe(1);
    });

    it('still names a missing source', async () => {
      await expectAsync(launch({}, { source: undefined })).toBeRejectedWithError(/"source"/);
    });
  });
});
