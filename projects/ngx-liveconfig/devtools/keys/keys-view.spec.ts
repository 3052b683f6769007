import { TestBed } from '@angular/core/testing';
import {
  booleanKey,
  bytesKey,
  colorKey,
  ConfigOverrides,
  customKey,
  dateKey,
  enumKey,
  jsonKey,
  listKey,
  numberKey,
  stringKey,
  withOverrides,
} from 'ngx-liveconfig';
import { combineSources, ConfigKey } from 'ngx-liveconfig/core';
import * as z from 'zod/mini';
import { DevtoolsWorld } from '../../test-support/devtools-world';

describe("the devtools' keys", () => {
  const size = numberKey('size', 1, { max: 10, group: 'Lists' });
  const note = stringKey('note', 'Hi');
  let world: DevtoolsWorld;

  beforeEach(() => (world = new DevtoolsWorld()));

  it('shows each layer, the winner and the issue, and filters by them', async () => {
    const shown = async (label: string, value: string) => {
      await world.fill(label, value);
      return world.names();
    };
    world.backend.values = { size: 2 };
    await world.open({ keys: [size, note], activation: 'manual' }, [withOverrides()]);
    await world.press('Activate');
    await world.serve(JSON.parse('{ "size": 11, "__proto__": "stray", "constructor": "" }'));
    expect(world.row('size')).toEqual(['2', 'Remote', '1', '11', '2', '–']);
    expect(world.row('note')).toEqual(['Hi', 'App default', 'Hi', '–', '–', '–']);
    expect(await shown('Show', 'Waiting')).toEqual(['size', '__proto__', 'constructor']);

    TestBed.inject(ConfigOverrides).set(note, 'Mine');
    await world.press('Activate');
    expect(await shown('Show', 'With an issue')).toEqual(['size']);
    expect(world.row('size')).toEqual(['2', 'Last valid value', '1', '11', '11', '–']);
    expect(await shown('Show', 'Undeclared')).toEqual(['__proto__', 'constructor']);
    expect(world.row('constructor')).toEqual(['""', 'Remote', '–', '""', '""', '–']);
    expect(await shown('Show', 'Overridden')).toEqual(['note']);
    expect(world.row('note')).toEqual(['Mine', 'Override', 'Hi', '–', '–', 'Mine']);
    await world.press('Clear all');
    expect(world.text()).toContain('No key matches');

    await world.fill('Show', 'All keys');
    expect(await shown('Search', 'STRAY')).toEqual(['__proto__']);
    await world.fill('Search', '');
    expect(await shown('Group', 'Lists')).toEqual(['size']);
  });

  it('lists an object by its paths where keys reach into it, and overrides one', async () => {
    const url = stringKey('api.main.url', 'own');
    world.backend.values = { api: { main: { url: 'sent' }, retries: 2 }, other: { n: 1 } };
    await world.open({ keys: [url] }, [withOverrides()]);
    expect(world.names()).toEqual(['api.main.url', 'api.retries', 'other']);
    expect(world.row('api.main.url')).toEqual(['sent', 'Remote', 'own', 'sent', 'sent', '–']);

    TestBed.inject(ConfigOverrides).set('api.main.url', 'mine');
    await world.settle();
    expect(world.row('api.main.url')).toEqual(['mine', 'Override', 'own', 'sent', 'sent', 'mine']);
  });

  it('gives the same reason for a path as for a name that falls to the next source', async () => {
    const second = { fetch: () => ({ values: { n: 7, list: { n: 7 } } }) };
    world.backend.values = { n: 'lots', list: { n: 'lots' } };
    await world.open({
      source: combineSources({ first: world.backend, second }),
      keys: [numberKey('n', 0), numberKey('list.n', 0)],
    });
    for (const name of ['n', 'list.n'])
      expect(world.row(name).slice(0, 2)).toEqual(['7', 'second']);
  });

  it('shows a flag with a percentage as on or off, with the percentage as the reason', async () => {
    world.backend.values = {
      most: { enabled: true, rollout_percentage: 99.9 },
      few: { enabled: true, rollout_percentage: 0.1 },
    };
    await world.open({ keys: [booleanKey('most'), booleanKey('few')], context: { id: 'ann' } });
    expect(['most', 'few'].map((name) => world.row(name).slice(0, 2))).toEqual([
      ['true', 'Remote · In the 99.9% rollout'],
      ['false', 'Remote · Outside the 0.1% rollout'],
    ]);
  });

  it('shows the share that a ramp has reached, and its next step', async () => {
    const ramp = [
      { at: '2030-01-01T00:01Z', percentage: 99.9 },
      { at: '2030-01-01T00:02Z', percentage: 100 },
    ];
    world.backend.values = { search: { enabled: true, rollout_percentage: 0, ramp } };
    await world.open({ keys: [booleanKey('search')], context: { id: 'ann' } });
    for (const expected of [
      ['false', 'Remote · Outside the 0% rollout, 99.9% from 2030-01-01T00:01Z'],
      ['true', 'Remote · In the 99.9% rollout, 100% from 2030-01-01T00:02Z'],
      ['true', 'Remote'],
    ]) {
      await world.settle();
      expect(world.row('search').slice(0, 2)).toEqual(expected);
      await world.clock.advance(60_000);
    }
  });

  it('lists a step that waits for activation as pending', async () => {
    const ramp = [{ at: '2030-01-01T00:01Z', percentage: 100 }];
    world.backend.values = { search: { enabled: true, rollout_percentage: 0, ramp } };
    await world.open({ keys: [booleanKey('search')], activation: 'manual' });
    world.config.activate();
    await world.clock.advance(60_000);
    await world.settle();
    await world.press('Pending');
    expect(world.row('search').join()).toContain('A step of its ramp has come');
  });

  it('lists a key that is first read later', async () => {
    await world.open();
    world.config.get(note);
    await world.settle();
    expect(world.names()).toEqual(['note']);
  });

  it('renders 50 of 2,000 keys, and finds any of them', async () => {
    const keys = Array.from({ length: 2000 }, (_, index) => numberKey(`key_${index}`, index));
    await world.open({ keys });
    expect(world.names().length).toBe(50);
    await world.press('Next page');
    await world.serve({ key_50: 7 });
    expect([world.names().length, world.row('key_50')[0]]).toEqual([50, '7']);
    expect(world.text('rc-devtools-pager')).toContain('51–100 of 2,000');

    await world.fill('Search', 'key_1999');
    expect(world.names()).toEqual(['key_1999']);
  });

  const edits: [ConfigKey, control: string, start: string, typed: string, value: unknown][] = [
    [size, 'number', '1', '2.5', 2.5],
    [note, 'text', 'Hi', '', ''],
    [stringKey('lines', 'a\nb'), 'textarea', 'a\nb', 'a\nc', 'a\nc'],
    [colorKey('tint', '#112233'), 'text', '#112233', 'rgb(1 2 3)', 'rgb(1 2 3)'],
    [listKey('tags', ['a', 'b']), 'textarea', 'a\nb', 'x, y\n\nz\n', ['x, y', 'z']],
    [bytesKey('salt', Uint8Array.of(1)), 'text', 'AQ==', 'Ag==', Uint8Array.of(2)],
    [
      dateKey('ends', new Date(2030, 0, 2, 3, 4, 5)),
      'datetime-local',
      '2030-01-02T03:04:05',
      '2031-06-07T08:09',
      new Date(2031, 5, 7, 8, 9),
    ],
    [jsonKey('ids', z.array(z.number()), [1]), 'textarea', '[\n  1\n]', '[2]', [2]],
    [customKey('shout', (raw) => `${raw}!`), 'textarea', '', 'hey', 'hey!'],
  ];
  for (const [key, control, start, typed, value] of edits) {
    it(`edits the ${key.type} key "${key.name}" in a ${control} field`, async () => {
      await world.open({ keys: [key] }, [withOverrides()]);
      await world.press(key.name);
      const field = world.field('Override');
      expect([field.type, field.value]).toEqual([control, start]);

      await world.fill('Override', typed);
      await world.serve({ other: 'A fetch leaves the draft alone.' });
      await world.press('Set');
      expect(world.config.details(key)).toEqual({ value, source: 'override' });
    });
  }

  it('offers the choices of a flag and an enum, and clears one override', async () => {
    const [flag, columns] = [booleanKey('flag', false), enumKey('columns', [2, 3], 2)];
    await world.open({ keys: [flag, columns] }, [withOverrides()]);
    for (const name of ['flag', 'true', 'columns', '3']) await world.press(name);
    expect([world.config.get(flag), world.config.get(columns)]).toEqual([true, 3]);
    world.panel!.querySelector<HTMLElement>('form > button')!.click();
    expect([world.config.get(flag), world.config.get(columns)]).toEqual([true, 2]);
  });

  it('keeps a refused edit, and says what is wrong with it', async () => {
    const ids = jsonKey('ids', z.array(z.number()), [1]);
    await world.open({ keys: [ids] }, [withOverrides()]);
    await world.press('ids');
    for (const [typed, problem] of [
      ['[1,', 'not valid JSON'],
      ['["a"]', '0: expected number'],
    ]) {
      await world.fill('Override', typed);
      await world.press('Set');
      expect(world.text('[role=alert]')).toContain(problem);
      expect([world.field('Override').value, world.config.get(ids)]).toEqual([typed, [1]]);
    }
  });

  it('says so when overrides are turned off', async () => {
    await world.open({ keys: [size] }, [withOverrides({ enabled: false })]);
    await world.press('size');
    expect(world.text()).toContain('Overrides are off');
  });

  it('takes groups, titles and choices from config_categories, past a bad entry', async () => {
    const item = { key: 'note', value: 'Hello | Moin', title: 'Greeting', description: 'On top.' };
    const categories = [null, { category: 'Words', items: [7, item] }];
    world.backend.values = { config_categories: JSON.stringify(categories) };
    await world.open({ keys: [note] }, [withOverrides()]);
    expect(world.texts('.group th')).toEqual(['Words', 'Not declared by a key']);

    await world.press('note');
    expect(world.text('.detail')).toMatch(/Greeting.*On top\./);
    await world.press('Moin');
    expect(world.config.get(note)).toBe('Moin');
    await world.press('config_categories');
    expect(world.text('.detail')).toContain('is unreadable');
  });
});
