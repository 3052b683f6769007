import { inject, provideEnvironmentInitializer } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { numberKey, withPinning, withRollback } from 'ngx-liveconfig';
import { ConfigDevtools, DevtoolsOptions, withDevtools } from 'ngx-liveconfig/devtools';
import { launchApp } from '../test-support/angular-world';
import { DevtoolsWorld } from '../test-support/devtools-world';
import { startRender } from '../test-support/server-world';
import { TabWorld } from '../test-support/tab-world';

describe('withDevtools', () => {
  const size = numberKey('size', 1, { max: 10 });
  let world: DevtoolsWorld;

  beforeEach(() => (world = new DevtoolsWorld()));

  it('is off in a production build unless the app turns it on', () => {
    const scope = globalThis as { ngDevMode?: unknown };
    const { ngDevMode } = scope;
    const opens = (options?: DevtoolsOptions) => {
      TestBed.tick();
      scope.ngDevMode = false;
      try {
        const { injector } = new TabWorld().open([withDevtools(options)]);
        const devtools = injector.get(ConfigDevtools);
        devtools.open();
        injector.destroy();
        return devtools.isOpen();
      } finally {
        scope.ngDevMode = ngDevMode;
      }
    };
    expect([opens(), opens({ enabled: true }), opens({ enabled: () => true })]).toEqual([
      false,
      true,
      true,
    ]);
  });

  it('is off on a server, even when turned on', () => {
    let enabled: boolean | undefined;
    startRender(world, {
      features: [withDevtools({ enabled: true })],
      providers: [provideEnvironmentInitializer(() => (enabled = inject(ConfigDevtools).enabled))],
    });
    expect(enabled).toBeFalse();
  });

  it('names the feature when its service is used without it', () => {
    launchApp(world);
    expect(() => TestBed.inject(ConfigDevtools)).toThrowError(/withDevtools/);
  });

  it('places the launcher as asked, and leaves nothing behind', async () => {
    await world.start({}, [], { launcher: 'bottom-left' });
    expect(world.launcher!.querySelector('button')!.getBoundingClientRect().left).toBeLessThan(20);
    expect(world.panel).toBeUndefined();

    await world.open({}, [], { launcher: 'none' });
    expect(world.launcher!.querySelector('button')).toBeNull();
    expect(document.adoptedStyleSheets.length).toBe(1);
    TestBed.resetTestingModule();
    expect([world.launcher, document.adoptedStyleSheets.length]).toEqual([undefined, 0]);
  });

  it('follows modal dialogs, also one in a shadow root that is removed while open', async () => {
    await world.start();
    const element = document.querySelector('rc-devtools')!;
    const [lower, holder] = ['dialog', 'div'].map((tag) =>
      document.body.appendChild(document.createElement(tag)),
    );
    const upper = holder
      .attachShadow({ mode: 'open' })
      .appendChild(document.createElement('dialog'));
    const parentAfter = async (step: () => void) => {
      step();
      await world.settle();
      return element.parentElement;
    };

    expect(await parentAfter(() => (lower as HTMLDialogElement).showModal())).toBe(lower);
    expect(await parentAfter(() => upper.showModal())).toBe(upper);
    expect(await parentAfter(() => upper.remove())).toBe(lower);
    expect(await parentAfter(() => lower.remove())).toBe(document.body);
    holder.remove();
  });

  it('says which feature each missing ability needs', async () => {
    await world.open({ keys: [size] });
    await world.press('size');
    expect(world.text()).toContain('add withOverrides()');
    await world.press('Force');
    expect(world.text()).toMatch(/add withUpdateGate\(\).*add withExperiments\(\)/);
    await world.press('Preview as');
    expect(world.text()).toContain('templateSource()');
    await world.press('Status');
    expect(world.text()).toMatch(/withRealtime\(\).*withPinning\(\).*withRollback\(\)/);
    await world.press('Roll back');
    expect(world.text('rc-devtools-sync-bar p')).toContain('add withRollback()');
  });

  it('fetches, shows the diff, pins, activates and rolls back', async () => {
    const status = () => world.text('rc-devtools-sync-bar p');
    world.backend.values = { size: 2 };
    await world.open({ keys: [size], activation: 'manual' }, [withPinning(), withRollback()]);
    await world.press('Activate');
    await world.press('Status');
    await world.press('Pin the');
    world.backend.values = { size: 30, extra: 'x' };
    await world.press('Fetch');
    await world.press('Activate');
    expect(status()).toBe('Nothing was activated. 2 fetched values wait for the pin to end.');

    await world.press('Pending');
    expect(world.row('extra')).toEqual(['–', 'x']);
    expect(world.row('size')).toEqual(['2', jasmine.stringMatching(/^30.*expected at most 10/)]);
    await world.press('Status');
    await world.press('Unpin');
    expect(world.config.getByName('extra')).toBe('x');
    await world.press('Roll back');
    expect(world.config.getByName('extra')).toBeUndefined();
    expect(status()).toContain('Rolled back');

    world.backend.failWith(503);
    await world.press('Fetch');
    expect(status()).toContain('Answered 503');
  });

  it('lists the last 200 events, from before it was opened', async () => {
    world.backend.values = { size: 2 };
    await world.open({ keys: [size] });
    await world.press('Timeline');
    expect(world.texts('li .badge')).toEqual(['ready', 'activated', 'fetched']);

    // Without `size` there would be warnings too, which come whenever their chunk has loaded.
    for (let step = 0; step < 150; step++) await world.publish({ size: 2, [`step_${step}`]: 1 });
    await world.settle();
    expect(world.text('rc-devtools-pager')).toContain('1–50 of 200');
    expect(world.texts('li')[0]).toContain('step_149');
  });
});
