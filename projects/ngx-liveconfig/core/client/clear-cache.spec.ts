import { TestBed } from '@angular/core/testing';
import { ConfigPin, withPinning } from 'ngx-liveconfig';
import { combineSources, httpSource, stringKey } from 'ngx-liveconfig/core';
import { templateSource } from 'ngx-liveconfig/targeting';
import { launchApp } from '../../test-support/angular-world';
import { FakeHttp } from '../../test-support/fake-http';
import { parameter, template } from '../../test-support/templates';
import { HOUR, World } from '../../test-support/world';

describe('clearCache', () => {
  const who = stringKey('who', 'nobody');
  let world: World;
  beforeEach(() => (world = new World()));

  for (const latency of [undefined, 50]) {
    for (const [kind, source, body] of [
      ['a file', httpSource('/shop'), { who: 'secret' }],
      [
        'a template in a combination',
        combineSources({ one: templateSource(httpSource('/shop')) }),
        template({}, { who: parameter('secret') }),
      ],
    ] as const) {
      it(`removes ${kind} and its pin, and nothing of others, in ${latency ?? 0} ms`, async () => {
        const { fetch } = new FakeHttp(({ url }) => (url === '/shop' ? body : { who: 'admin' }));
        await world.launch({ source: httpSource('/admin'), fetch });
        world.storage.latency = latency;
        const config = launchApp(world, { options: { source, fetch }, features: [withPinning()] });
        await world.clock.advance(1000);
        TestBed.inject(ConfigPin).pin();
        await world.clock.advance(1000);

        const left = config.clearCache().then(() => world.storage.text);
        await world.clock.advance(1000);
        for (const text of [await left, world.storage.text]) {
          expect(['secret', 'admin', 'installation'].map((part) => text.includes(part))).toEqual([
            false,
            true,
            true,
          ]);
        }
        expect(config.get(who)).toBe('secret');
      });
    }
  }

  it('removes a cache that slow storage has not given yet', async () => {
    await world.cache({ who: 'secret' });
    world.storage.latency = 50;
    void world.create().clearCache();
    await world.clock.advance(1000);
    expect(world.storage.text).not.toContain('secret');
  });

  it('makes the next fetch a whole one past the interval, and stores its answer', async () => {
    const fetch = jasmine.createSpy().and.returnValue({ values: { who: 'me' }, marker: 'm' });
    const client = world.create({ source: { fetch }, minimumFetchInterval: HOUR });
    await client.start();
    await client.clearCache();
    await client.fetch();
    expect(fetch.calls.allArgs().map(([{ marker }]) => marker)).toEqual([undefined, undefined]);
    expect(world.create().get(who)).toBe('me');
  });

  it('keeps the installation id of a guest', async () => {
    world.backend.perContext = true;
    const client = await world.launch();
    await client.fetch({ force: true });
    await client.clearCache!();
    await world.launch();
    expect(new Set(world.backend.requests.map(({ context }) => context.id)).size).toBe(1);
  });

  it('resolves when storage hangs', async () => {
    world.storage.latency = Infinity;
    const cleared = world.create().clearCache();
    await world.clock.advance(10_000);
    await expectAsync(cleared).already.toBeResolved();
  });
});
