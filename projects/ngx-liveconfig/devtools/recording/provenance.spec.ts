import { TestBed } from '@angular/core/testing';
import { ConfigRollback, stringKey, withExperiments, withRollback } from 'ngx-liveconfig';
import { combineSources } from 'ngx-liveconfig/core';
import { templateSource } from 'ngx-liveconfig/targeting';
import { DevtoolsWorld } from '../../test-support/devtools-world';
import { experiment, parameter, template } from '../../test-support/templates';

describe('the condition that the devtools name', () => {
  const keys = [stringKey('title'), stringKey('kill', '', { activation: 'immediate' })];
  let world: DevtoolsWorld;

  /** The title is the same in each, so only the template can tell which condition chose it. */
  const versionOf = (condition: string) =>
    template(
      { [condition]: "device.country in ['DE']" },
      {
        title: parameter('Hi', { [condition]: 'Moin' }),
        kill: parameter('', { [condition]: condition }),
        other: parameter(condition),
      },
    );
  const why = (name: string) => world.row(name)[1];
  const options = () => ({
    keys,
    source: templateSource(world.backend),
    context: { id: 'user', country: 'DE' },
    activation: 'manual' as const,
  });

  beforeEach(() => {
    world = new DevtoolsWorld();
    world.backend.values = versionOf('Old');
  });

  it('is the active one while a newer template waits, and after a rollback', async () => {
    await world.start(options(), [withRollback()]);
    world.config.activate();
    await world.serve(versionOf('New'));
    await world.show();
    expect([why('title'), why('kill')]).toEqual(['Old', 'New']);
    await world.press('title');
    expect(world.texts('.won strong')).toEqual(['Old', 'New']);

    await world.press('Activate');
    expect(world.texts('.won strong')).toEqual(['New']);
    TestBed.inject(ConfigRollback).rollback();
    await world.settle();
    expect([why('title'), why('kill')]).toEqual(['Old', 'New']);
  });

  it('is known from the stored template, unless a newer one has replaced that', async () => {
    await world.start(options());
    world.config.activate();
    world.backend.failWith(500);
    await world.open(options());
    expect(why('title')).toBe('Old');

    world.backend.error = undefined;
    await world.serve(versionOf('New'));
    await world.open(options());
    expect(why('title')).toBe('Earlier evaluation');
    await world.press('title');
    expect(world.text()).toContain('its condition is not known');
  });

  it('follows a change of context that changes no value', async () => {
    world.backend.values = template(
      { German: "device.country in ['DE']" },
      { title: parameter('Hi', { German: 'Hi' }) },
    );
    await world.open({ ...options(), activation: 'immediate' });
    expect(why('title')).toBe('German');
    world.backend.latency = Infinity;
    void world.config.setContext({ id: 'user', country: 'FR' });
    await world.settle();
    expect(why('title')).toBe('Template default');
  });

  it('is given with its source in a combination', async () => {
    const flat = { fetch: () => ({ values: { kill: 'flat' } }) };
    const source = combineSources({ flat, rules: templateSource(world.backend) });
    await world.open({ ...options(), source });
    await world.press('Activate');
    await world.serve(versionOf('New'));
    expect([why('title'), why('kill')]).toEqual(['rules · Old', 'flat']);
    await world.press('Activate');
    expect(why('title')).toBe('rules · New');
    await world.press('Status');
    expect(world.texts('h3')).toEqual(jasmine.arrayContaining(['Source flat', 'Source rules']));
  });

  it('gives way to a forced variant, and no view fires an exposure', async () => {
    const test = experiment('test', { a: 'A', b: 'B' }, { weights: { a: 1, b: 0 } });
    world.backend.values = template({ All: 'true' }, { title: parameter('Hi', { All: test }) });
    await world.open({ ...options(), activation: 'immediate' }, [withExperiments()]);
    expect(why('title')).toBe('All · a');
    for (const name of ['title', 'Pending', 'Preview as', 'Status', 'Timeline', 'Force', 'b'])
      await world.press(name);
    await world.press('Keys');
    expect(world.row('title').slice(0, 2)).toEqual(['B', 'test: b (forced)']);
    await world.press('Force');
    await world.press('As assigned');
    expect(world.eventsOf('exposure')).toEqual([]);

    world.config.get(keys[0]);
    await world.settle();
    expect(world.eventsOf('exposure').length).toBe(1);
  });
});
