import { PlatformLocation } from '@angular/common';
import { TestBed } from '@angular/core/testing';
import {
  bytesKey,
  ConfigOverrides,
  dateKey,
  Experiments,
  holdActivation,
  jsonKey,
  numberKey,
  OverridesOptions,
  RemoteConfig,
  stringKey,
  withExperiments,
  withOverrides,
} from 'ngx-liveconfig';
import * as z from 'zod/mini';
import { launchApp } from '../../../test-support/angular-world';
import { CONFIG_RECORD } from '../../../test-support/fake-storage';
import { TabWorld } from '../../../test-support/tab-world';
import { collect, current } from '../../../test-support/world';
import fixture from './format-1.fixture.json';

describe('withOverrides', () => {
  const size = numberKey('size', 0, { max: 100 });
  const note = stringKey('note');
  const banner = jsonKey('banner', z.object({ text: z.string(), tags: z.array(z.string()) }), {
    text: 'Hi',
    tags: [],
  });
  let world: TabWorld;
  let config: RemoteConfig;
  let overrides: ConfigOverrides;

  async function launch(options?: OverridesOptions, search = '') {
    config = launchApp(world, {
      options: { keys: [size, note, banner] },
      features: [withOverrides(options)],
      providers: [{ provide: PlatformLocation, useValue: { search } }],
    });
    overrides = TestBed.inject(ConfigOverrides);
    await world.clock.advance(0);
  }

  beforeEach(() => {
    world = new TabWorld();
    world.backend.values = { size: 1 };
  });
  afterEach(() => world.closeAll());

  it('wins over the active layer at once, past a hold, until it is cleared', async () => {
    await launch();
    const [seen, signal] = [collect(config.select(size)), config.signal(size)];
    const release = TestBed.runInInjectionContext(() => holdActivation());
    overrides.set(size, 0);
    release();
    await world.publish({ size: 2 });
    expect([config.details(size), signal(), current(config.active$).values]).toEqual([
      { value: 0, source: 'override' },
      0,
      { size: 2 },
    ]);
    overrides.clear(size);
    expect([seen, signal(), overrides.values()]).toEqual([[1, 0, 2], 2, {}]);
  });

  it('edits a nested value with a recipe, and leaves the remote one alone', async () => {
    world.backend.values = { banner: '{"text":"Remote","tags":["a"]}' };
    await launch();
    overrides.update(banner, (draft) => void draft.tags.push('b'));
    overrides.update(size, (value) => value + 5);
    expect([
      config.get(banner),
      config.getFromLayer(banner, 'active')?.tags,
      config.get(size),
    ]).toEqual([{ text: 'Remote', tags: ['a', 'b'] }, ['a'], 5]);
  });

  it('refuses what the key refuses, and keeps what it had', async () => {
    await launch();
    overrides.set('size', '7');
    expect(() => overrides.set(size, 101)).toThrowError(
      /"size" cannot be 101: expected at most 100/,
    );
    expect(() => overrides.set('size', null)).toThrowError(/"size" cannot be null/);
    expect(() =>
      overrides.update(banner, (draft) => void draft.tags.push(7 as never)),
    ).toThrowError(/tags.0/);
    expect([config.get(size), overrides.values()]).toEqual([7, { size: '7' }]);
  });

  it('keeps dates, bytes, optional keys and undeclared names across a reload', async () => {
    const [day, binary, text] = [
      dateKey('day'),
      bytesKey('binary'),
      bytesKey('text', undefined, { encoding: 'utf-8' }),
    ];
    await launch();
    overrides.set(day, new Date(86_400_000));
    overrides.set(binary, Uint8Array.of(0, 255));
    overrides.set(text, Uint8Array.of(195, 169));
    overrides.set(note, '');
    overrides.set('__proto__', { a: 1 });
    await launch();
    expect([config.get(day)?.getTime(), config.get(binary), config.get(text)]).toEqual([
      86_400_000,
      Uint8Array.of(0, 255),
      Uint8Array.of(195, 169),
    ]);
    expect([config.getAll()['note'], config.getByName('__proto__')]).toEqual(['', { a: 1 }]);
    overrides.clearAll();
    await launch();
    expect(overrides.values()).toEqual({});
  });

  it('passes over a stored value that no longer fits, without erasing it', async () => {
    world.storage.items.set(fixture.name, JSON.stringify({ ...fixture, data: { size: 500 } }));
    await launch();
    overrides.set(note, 'x');
    expect([config.get(size), config.details(size).issue?.code, overrides.values()]).toEqual([
      1,
      'invalid-value',
      { size: 500, note: 'x' },
    ]);
  });

  it('opens format 1, from slow storage too, under edits made meanwhile', async () => {
    world.storage.items.set(fixture.name, JSON.stringify(fixture));
    world.storage.latency = 100;
    await launch();
    overrides.set(note, 'early');
    overrides.clear(banner);
    await world.clock.advance(300);
    expect(config.get(size)).toBe(7);
    await launch();
    await world.clock.advance(100);
    expect(overrides.values()).toEqual({ size: 7, note: 'early' });
    await launch();
    overrides.clearAll();
    overrides.set(note, 'after');
    await world.clock.advance(300);
    expect(overrides.values()).toEqual({ note: 'after' });
  });

  it('works from memory when storage is full', async () => {
    world.storage.items.set(fixture.name, JSON.stringify(fixture));
    await launch();
    world.storage.failWrites = true;
    overrides.clear(size);
    overrides.set(note, 'x');
    expect([config.get(size), config.get(note)]).toEqual([1, 'x']);
  });

  it("leaves a newer config in storage, and another tab's overrides, as they are", async () => {
    const [a, b] = [1, 2].map(() => world.open([withOverrides()]));
    await world.advance();
    world.backend.values = { size: 3 };
    await a.config.fetch();
    a.injector.get(ConfigOverrides).set(note, 'from a');
    b.injector.get(ConfigOverrides).set('other', 'from b');
    expect([
      b.config.get(size),
      JSON.parse(world.storage.items.get(CONFIG_RECORD) ?? '').data.fetched.values,
    ]).toEqual([1, { size: 3 }]);
    await launch();
    expect(overrides.values()).toEqual({ note: 'from a', other: 'from b' });
  });

  it('is off in a production build unless the app turns it on', async () => {
    const scope = globalThis as { ngDevMode?: unknown };
    const { ngDevMode } = scope;
    world.storage.items.set(fixture.name, JSON.stringify(fixture));
    const read = (options: OverridesOptions) => {
      TestBed.inject(PlatformLocation);
      scope.ngDevMode = false;
      try {
        const tab = world.open([withOverrides(options)], {
          providers: [{ provide: PlatformLocation, useValue: { search: '?liveconfig.note=link' } }],
        });
        tab.injector.get(ConfigOverrides).set('other', 1);
        return [
          tab.config.details(size).source,
          tab.config.get(note),
          tab.config.getByName('other'),
        ];
      } finally {
        scope.ngDevMode = ngDevMode;
      }
    };
    expect(read({ fromLink: true })).toEqual(['default', undefined, undefined]);
    expect(read({ enabled: () => true })).toEqual(['override', undefined, 1]);
  });

  it("gives a path its part of a link's object, as of a stored one", async () => {
    const url = stringKey('api.url', 'own');
    await launch({ fromLink: ['api'] }, `?liveconfig.api=${encodeURIComponent('{"url":"link"}')}`);
    expect(config.get(url)).toBe('link');
    overrides.set(url, 'mine');
    expect(config.get(url)).toBe('mine');
    overrides.clear(url);
    overrides.set('api', { url: 'stored' });
    expect(config.get(url)).toBe('stored');
  });

  it('takes the listed keys from a link, checked, and does not store them', async () => {
    await launch(
      { fromLink: [size, 'banner'] },
      '?liveconfig.size=9&liveconfig.note=no&liveconfig.banner=%7B%7D&size=3',
    );
    expect([config.get(size), config.get(note), config.details(banner).issue?.code]).toEqual([
      9,
      undefined,
      'invalid-value',
    ]);
    overrides.clear(banner);
    expect(overrides.values()).toEqual({ size: '9' });
    await launch({ fromLink: true }, '?liveconfig.note=a+b%26c');
    expect([config.get(size), config.get(note)]).toEqual([1, 'a b&c']);
  });

  for (const order of [1, -1]) {
    it(`wins over a variant and is no exposure, when added ${order > 0 ? 'first' : 'last'}`, async () => {
      const onExposure = jasmine.createSpy();
      const source = {
        fetch: () => ({
          values: { size: 1 },
          meta: { experiments: { ab: { variant: 'b', names: ['size'] } } },
        }),
      };
      const features = [withOverrides(), withExperiments({ onExposure })];
      config = launchApp(world, {
        options: { source },
        features: order > 0 ? features : features.reverse(),
      });
      TestBed.inject(ConfigOverrides).set(size, 5);
      await world.clock.advance(0);
      expect(config.get(size)).toBe(5);
      TestBed.inject(Experiments).decline('ab');
      await world.clock.advance(0);
      expect([config.get(size), onExposure.calls.count()]).toEqual([5, 0]);
    });
  }
});
