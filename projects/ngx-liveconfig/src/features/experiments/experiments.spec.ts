import {
  ChangeDetectionStrategy,
  Component,
  ErrorHandler,
  inject,
  PLATFORM_ID,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideRouter, Router, withPreloading, RouterPreloader } from '@angular/router';
import {
  derivedKey,
  ExperimentsOptions,
  Experiments,
  Exposure,
  injectConfig,
  injectVariant,
  RcVariant,
  RemoteConfig,
  stringKey,
  withExperiments,
} from 'ngx-liveconfig';
import { ConfigSource } from 'ngx-liveconfig/core';
import { flagGuard, PreloadEnabledRoutes } from 'ngx-liveconfig/router';
import { templateSource } from 'ngx-liveconfig/targeting';
import { launchApp } from '../../../test-support/angular-world';
import { TabWorld } from '../../../test-support/tab-world';
import { experiment, parameter, template } from '../../../test-support/templates';
import { collect, World } from '../../../test-support/world';
import fixture from './format-1.fixture.json';

const layout = stringKey('layout', 'own');
const columns = stringKey('columns', 'own');
const wording = stringKey('wording', 'own');

@Component({ template: '{{ value() }}', changeDetection: ChangeDetectionStrategy.OnPush })
class LayoutPage {
  readonly value = injectConfig(layout);
  readonly unused = injectConfig(wording);
}

@Component({
  imports: [RcVariant],
  template: `<i *rcVariant="'layout'; is: 'b'; else other; loading: wait">B</i>
    <i *rcVariant="'layout'; is: ['a', 'b']">, any</i>
    <ng-template #other>other</ng-template><ng-template #wait>wait</ng-template>`,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class VariantPage {}

describe('withExperiments', () => {
  // The weights put everyone in variant b of "layout" and in the control group of "wording".
  const running = template(
    { all: 'true' },
    {
      layout: parameter('list', {
        all: experiment('layout', { a: 'cards', b: 'grid' }, { weights: { a: 0 } }),
      }),
      columns: { conditionalValues: { all: experiment('layout', { a: null, b: '3' }) } },
      wording: parameter('long', {
        all: experiment('wording', { control: null, short: 'short' }, { weights: { short: 0 } }),
      }),
    },
  );
  let world: World;
  let exposures: Exposure[];
  let config: RemoteConfig;
  let experiments: Experiments;
  const tick = (by = 0) => world.clock.advance(by);
  const exposed = async () => (
    await tick(),
    exposures.map((seen) => Object.values(seen).join(' '))
  );
  const values = () => [layout, columns].map((key) => config.details(key).value);
  const stateOf = (id: string) => experiments.all().find((entry) => entry.id === id)?.state;
  const story = () =>
    world.events
      .filter((event) => 'experiment' in event && event.experiment === 'layout')
      .map(({ type }) => type);

  async function launch(
    options?: ExperimentsOptions,
    source?: ConfigSource,
    providers: Parameters<typeof launchApp>[1] = {},
  ) {
    config = launchApp(world, {
      ...providers,
      options: { source: source ?? templateSource(world.backend), context: { id: 'u1' } },
      features: [
        withExperiments({ onExposure: (exposure) => exposures.push(exposure), ...options }),
      ],
    });
    experiments = TestBed.inject(Experiments);
    await tick();
  }

  beforeEach(() => {
    world = new World();
    world.backend.values = running;
    exposures = [];
  });

  it('gives an immediate key its fetched baseline while activation waits', async () => {
    const notice = stringKey('notice', 'own', { activation: 'immediate' });
    const serve = (text: string) =>
      (world.backend.values = template(
        { all: 'true' },
        {
          wording: parameter(text),
          notice: parameter(text, { all: experiment('notice', { a: 'tried' }) }),
        },
      ));
    serve('old');
    config = launchApp(world, {
      options: { source: templateSource(world.backend), activation: 'manual' },
      features: [withExperiments({ enrolment: 'manual' })],
    });
    await config.fetchAndActivate();
    const notices = collect(config.select(notice));
    serve('new');
    await config.fetch();
    expect([notices, config.get(wording)]).toEqual([['old', 'new'], 'old']);
  });

  describe('exposure', () => {
    it('fires for the experiment whose page is visited, and never from inspection', async () => {
      await launch();
      config.details(wording);
      config.getAll();
      config.getFromLayer(wording, 'active');
      collect(config.active$);
      expect(experiments.all().length).toBe(2);
      expect(await exposed()).toEqual([]);
      await TestBed.createComponent(LayoutPage).whenStable();
      expect(await exposed()).toEqual(['layout b u1']);
    });

    const reads: Record<string, () => unknown> = {
      get: () => config.get(wording),
      select: () => collect(config.select(wording)),
      signal: () => config.signal(wording)(),
      getByName: () => config.getByName('wording'),
      'a derived key': () => config.get(derivedKey({ wording }, (read) => read.wording)),
      injectVariant: () => TestBed.runInInjectionContext(() => injectVariant('wording'))(),
    };
    for (const [name, read] of Object.entries(reads)) {
      it(`fires once through ${name}, for a control group too`, async () => {
        await launch();
        read();
        read();
        expect(await exposed()).toEqual(['wording control u1']);
      });
    }

    for (const latency of [undefined, 500]) {
      it(`fires once per user, across parameters and reloads, with ${latency ? 'slow' : 'synchronous'} storage`, async () => {
        await launch();
        [layout, columns].forEach((key) => config.get(key));
        await tick();
        world.storage.latency = latency;
        await launch();
        config.get(layout);
        await tick(500);
        await config.setContext({ id: 'u2' });
        config.get(layout);
        expect(await exposed()).toEqual(['layout b u1', 'layout b u2']);
      });
    }

    it('fires for a subscriber and a view that were there before the user was enrolled', async () => {
      world.backend.values = template(
        {},
        { layout: parameter('grid'), wording: parameter('long') },
      );
      await launch();
      const seen = collect(config.select(wording));
      const page = TestBed.createComponent(LayoutPage);
      await page.whenStable();
      await world.publish({ ...running, parameters: { ...running.parameters, columns: {} } });
      await page.whenStable();
      expect([seen, await exposed()]).toEqual([['long'], ['wording control u1', 'layout b u1']]);
    });

    it('does not fire for a preloaded route, but does for a visited one', async () => {
      const flag = derivedKey({ layout }, (read) => read.layout === 'grid');
      const load = jasmine.createSpy().and.resolveTo(VariantPage);
      const routes = [{ path: 'grid', canMatch: [flagGuard(flag)], loadComponent: load }];
      await launch({}, undefined, {
        providers: [provideRouter(routes, withPreloading(PreloadEnabledRoutes))],
      });
      TestBed.inject(RouterPreloader).preload().subscribe();
      expect([await exposed(), load.calls.count()]).toEqual([[], 1]);
      await TestBed.inject(Router).navigateByUrl('/grid');
      expect(await exposed()).toEqual(['layout b u1']);
    });

    it('works for variants that a backend assigns, and passes over malformed ones', async () => {
      let variant = 'b';
      const meta = () => ({ experiments: { ab: { variant, names: ['layout'] }, odd: 7 as never } });
      await launch({}, { fetch: () => ({ values: { layout: 'grid' }, meta: meta() }) });
      config.get(layout);
      variant = 'c';
      await config.fetch();
      config.get(layout);
      expect(await exposed()).toEqual(['ab b u1', 'ab c u1']);
      experiments.decline('ab');
      expect(config.details(layout)).toEqual({ value: 'own', source: 'default' });
    });

    it('calls back in an injection context, and hands a failure to the ErrorHandler', async () => {
      const handleError = jasmine.createSpy();
      const onExposure = () => {
        throw new Error(inject(RemoteConfig).get(layout));
      };
      await launch({ onExposure }, undefined, {
        providers: [{ provide: ErrorHandler, useValue: { handleError } }],
      });
      config.get(layout);
      await tick();
      expect(handleError).toHaveBeenCalledOnceWith(new Error('grid'));
    });

    it('is left to the browser when rendering on a server', async () => {
      await launch({}, undefined, { providers: [{ provide: PLATFORM_ID, useValue: 'server' }] });
      expect([config.get(layout), experiments.variant('layout'), await exposed()]).toEqual([
        'grid',
        'b',
        [],
      ]);
    });
  });

  describe('manual enrolment', () => {
    it('keeps the baseline until the app accepts, warns before the change, and remembers', async () => {
      await launch({ enrolment: 'manual' });
      expect([values(), config.get(layout), stateOf('layout'), await exposed()]).toEqual([
        ['list', 'own'],
        'list',
        'offered',
        [],
      ]);
      const moments: unknown[] = [];
      config.events$.subscribe(
        (event) => event.type.startsWith('variant-chang') && moments.push([event, values()]),
      );
      expect(experiments.accept('layout')).toBeTrue();
      const change = { experiment: 'layout', from: undefined, to: 'b' };
      expect(moments).toEqual([
        [{ type: 'variant-changing', ...change }, ['list', 'own']],
        [{ type: 'variant-changed', ...change }, ['grid', '3']],
      ]);
      await tick(60_000);
      expect(story()).toEqual(['variant-offered', 'variant-changing', 'variant-changed']);
      world.storage.latency = 50;
      await launch({ enrolment: 'manual' });
      await tick(100);
      expect([values(), story()]).toEqual([['grid', '3'], ['variant-changed']]);
    });

    it('lets an offer lapse until the next launch', async () => {
      await launch({ enrolment: 'manual', decisionTimeout: 2000 });
      await tick(1999);
      expect(stateOf('layout')).toBe('offered');
      await tick(1);
      await config.fetch();
      expect([experiments.accept('layout'), stateOf('layout'), values()]).toEqual([
        false,
        'expired',
        ['list', 'own'],
      ]);
      expect(story()).toEqual(['variant-offered', 'variant-expired']);
      await launch({ enrolment: 'manual' });
      expect(experiments.accept('layout')).toBeTrue();
    });

    it('remembers a refusal for that user alone', async () => {
      await launch({ enrolment: 'manual' });
      experiments.decline('layout');
      await launch({ enrolment: 'manual' });
      expect([stateOf('layout'), story()]).toEqual(['declined', []]);
      await config.setContext({ id: 'u2' });
      expect([stateOf('layout'), story()]).toEqual(['offered', ['variant-offered']]);
    });

    it('says whether a fetch brought experiments', async () => {
      await launch({ enrolment: 'manual' });
      await world.publish(template({}, {}));
      world.backend.failWith(500);
      await config.fetch();
      await tick();
      expect(world.eventsOf('experiments-received').map(({ result }) => result)).toEqual([
        'success',
        'empty',
        'failure',
      ]);
      expect(experiments.accept('layout')).toBeFalse();
    });
  });

  it('lets a user leave a running experiment, all values at once, and return', async () => {
    await launch();
    const seen = collect(
      config.select(derivedKey({ layout, columns }, (read) => `${read.layout} ${read.columns}`)),
    );
    experiments.decline('layout');
    expect([config.getByName('columns'), experiments.variant('layout')]).toEqual([
      'own',
      undefined,
    ]);
    experiments.accept('layout');
    expect(seen).toEqual(['grid 3', 'list own', 'grid 3']);
  });

  it('tells apart two experiments on one name', async () => {
    world.backend.values = template(
      { first: 'true', second: 'true' },
      {
        layout: parameter('list', {
          first: experiment('one', { a: null }),
          second: experiment('two', { a: 'two' }),
        }),
      },
    );
    await launch();
    experiments.decline('one');
    expect(config.get(layout)).toBe('two');
    experiments.decline('two');
    expect(config.get(layout)).toBe('list');
  });

  it('forces a variant across reloads with no exposure, also for a user outside the share', async () => {
    world.backend.values = template(
      { all: 'true' },
      {
        layout: parameter('list', {
          all: experiment('layout', { a: 'cards' }, { exposurePercent: 0 }),
        }),
      },
    );
    await launch();
    expect(stateOf('layout')).toBe('outside');
    expect(() => experiments.force('layout', 'z')).toThrowError(/no variant "z". It has: a/);
    experiments.force('layout', 'a');
    await launch();
    expect([config.get(layout), experiments.variant('layout'), await exposed()]).toEqual([
      'cards',
      'a',
      [],
    ]);
    expect(experiments.all()).toEqual([
      {
        id: 'layout',
        state: 'forced',
        variant: 'a',
        assigned: undefined,
        variants: ['a'],
        names: ['layout'],
      },
    ]);
    experiments.force('layout', undefined);
    expect(config.get(layout)).toBe('list');
  });

  it('shows one branch of *rcVariant at each step', async () => {
    world.backend.latency = 100;
    await launch();
    const page = TestBed.createComponent(VariantPage);
    const shown = async () => (await page.whenStable(), page.nativeElement.textContent);
    expect(await shown()).toBe('wait');
    await tick(100);
    expect([await shown(), await exposed()]).toEqual(['B, any', ['layout b u1']]);
    experiments.force('layout', 'a');
    expect(await shown()).toBe('other, any');
  });

  it('shares exposures with other tabs, and undoes none of their choices', async () => {
    const device = new TabWorld();
    device.backend.values = running;
    const open = async () => {
      const { config, injector } = device.open(
        [withExperiments({ onExposure: (exposure) => exposures.push(exposure) })],
        { options: { source: templateSource(device.backend), context: { id: 'u1' } } },
      );
      await device.advance();
      return { config, experiments: injector.get(Experiments) };
    };
    (await open()).experiments.force('wording', 'short');
    const [first, second] = [await open(), await open()];
    first.config.get(layout);
    second.config.get(layout);
    first.experiments.decline('layout');
    first.experiments.force('wording', undefined);
    second.experiments.decline('other');
    const states = (await open()).experiments.all().map(({ state }) => state);
    expect([exposures.length, states]).toEqual([1, ['declined', 'enrolled']]);
    await device.closeAll();
  });

  it('keeps a choice that storage refuses', async () => {
    await launch();
    experiments.decline('layout');
    world.storage.failWrites = true;
    experiments.accept('layout');
    experiments.decline('wording');
    expect([stateOf('layout'), stateOf('wording')]).toEqual(['enrolled', 'declined']);
  });

  it('opens a record of format 1', async () => {
    world.storage.items.set(fixture.name, JSON.stringify(fixture));
    await launch({ enrolment: 'manual' });
    expect([config.get(layout), config.get(wording), await exposed()]).toEqual([
      'grid',
      'short',
      [],
    ]);
  });

  it('names a missing feature and a bad option', () => {
    launchApp(world);
    expect(() => TestBed.runInInjectionContext(() => injectVariant('layout'))).toThrowError(
      /withExperiments/,
    );
    expect(() => withExperiments({ decisionTimeout: NaN })).toThrowError(/decisionTimeout/);
  });

  describe('from a source that sends anything', () => {
    const sending = (list: [string, unknown][]) =>
      ({
        fetch: () => ({
          values: { layout: 'grid' },
          meta: { experiments: Object.fromEntries(list) },
        }),
      }) as ConfigSource;

    it('takes each name once, and no object for a name', async () => {
      await launch(
        {},
        sending([['e', { variant: 'b', names: ['layout', { toString: 1 }, 'layout'] }]]),
      );
      expect([config.get(layout), experiments.all()[0].names]).toEqual(['grid', ['layout']]);
    });

    for (const [count, issues] of [
      [1000, 0],
      [1001, 1],
    ]) {
      it(`follows 1,000 of ${count} experiments`, async () => {
        await launch(
          {},
          sending(Array.from({ length: count }, (_, n) => [`e${n}`, { names: [] }])),
        );
        expect([experiments.all().length, world.eventsOf('source-issue').length]).toEqual([
          1000,
          issues,
        ]);
      });
    }
  });
});
