import { booleanKey, numberKey } from 'ngx-liveconfig';
import { templateSource } from 'ngx-liveconfig/targeting';
import { DevtoolsWorld } from '../../test-support/devtools-world';
import { experiment, parameter, template } from '../../test-support/templates';

describe('Preview as', () => {
  const context = { id: 'user', appVersion: '1.0', firstOpenAt: 1e9, signals: { kept: 'yes' } };
  let world: DevtoolsWorld;

  async function open(expression: string, value: unknown = 'met') {
    world = new DevtoolsWorld();
    world.backend.values = template({ Rule: expression }, { it: parameter('1', { Rule: value }) });
    await world.open({ source: templateSource(world.backend), context });
    await world.press('Preview as');
  }

  const cases: [expression: string, edits: Record<string, string | boolean>][] = [
    ["app.firebaseInstallationId in ['other']", { 'User id': 'other' }],
    ["device.country in ['DE'] && device.language in ['de']", { Country: 'DE', Language: 'de' }],
    ["device.os == 'ios' && app.id == 'shop'", { Platform: 'ios', 'App id': 'shop' }],
    ["device.category == 'Tablet'", { Device: 'Tablet' }],
    ["app.version >= '2.0' && app.build >= '7'", { 'App version': '2.1', 'App build': '8' }],
    [
      "app.operatingSystemAndVersion.inOne([operatingSystemName('Windows').version.>=('10')])",
      { OS: 'Windows', 'OS version': '11' },
    ],
    [
      "app.browserAndVersion.inOne([browserName('Chrome').version.>=('99')])",
      { Browser: 'Chrome', 'Browser version': '120' },
    ],
    ["app.audiences.inAll(['a', 'b'])", { Audiences: 'a, b' }],
    ["dateTime >= dateTime('2090-01-01T00:00:00', 'UTC')", { 'Date and': '2090-02-01T00:00' }],
    ["app.firstOpenTimestamp > ('2000-01-01T00:00:00', 'UTC')", { 'New user': true }],
    ["app.customSignal['days_since_install'] <= 0", { 'New user': true }],
    ["app.customSignal['day_of_week'].contains(['sunday'])", { 'Date and': '2030-01-06T12:00' }],
    [
      "app.userProperty['purchases'] > 2 && app.customSignal['kept'].contains(['yes'])",
      { 'Value of purchases': '3' },
    ],
  ];
  for (const [expression, edits] of cases) {
    it(`meets ${expression}, and leaves the app alone`, async () => {
      await open(expression);
      const before = [world.events.length, world.backend.requests.length, [...world.storage.items]];
      expect(world.row('it')).toEqual(['1', 'Template default']);

      for (const [label, value] of Object.entries(edits)) await world.fill(label, value);
      expect(world.row('it')).toEqual(['met', 'Rule']);
      expect(world.config.getByName('it')).toBe('1');
      expect([
        world.events.length,
        world.backend.requests.length,
        [...world.storage.items],
      ]).toEqual(before);

      await world.press('Reset');
      expect(world.row('it')).toEqual(['1', 'Template default']);
    });
  }

  it("keeps the user's own variant, but not for a new user, and takes a chosen one", async () => {
    const weighted = (a: number) =>
      experiment('test', { a: 'A', b: 'B' }, { weights: { a, b: 1 - a } });
    const shown = async (label: string, value: string | boolean) => {
      await world.fill(label, value);
      return world.row('it')[0];
    };
    await open('true', weighted(1));
    await world.serve(template({ Rule: 'true' }, { it: parameter('1', { Rule: weighted(0) }) }));

    expect(await shown('Country', 'DE')).toBe('A');
    expect(await shown('New user', true)).toBe('B');
    expect(await shown('test', 'a')).toBe('A');
    expect(await shown('test', 'Not in it')).toBe('1');
    expect(await shown('test', 'As assigned')).toBe('B');
  });

  it('follows a ramp to the time that is filled in', async () => {
    const ramp = [{ at: '2090-01-01T00:00Z', percentage: 100 }];
    await open('true', JSON.stringify({ enabled: true, rollout_percentage: 0, ramp }));
    world.config.get(booleanKey('it'));
    await world.fill('User id', 'ann');
    expect(world.row('it')[0]).toBe('false');
    await world.fill('Date and', '2090-02-01T00:00');
    expect(world.row('it')[0]).toBe('true');
  });

  it('gives a flag with a percentage to the users that the app gives it to', async () => {
    const flag = booleanKey('it');
    await open('true', '{"enabled": true, "rollout_percentage": 50}');
    const seen = new Set<string>();
    for (const id of 'abcdefgh') {
      await world.config.setContext({ id });
      const isOn = world.config.get(flag);
      await world.config.setContext({ id: 'user' });
      await world.fill('User id', id);
      const [shown, reason] = world.row('it');
      expect(shown).toBe(String(isOn));
      seen.add(`${shown}: ${reason}`);
    }
    expect([...seen].sort()).toEqual([
      'false: Rule · Outside the 50% rollout',
      'true: Rule · In the 50% rollout',
    ]);
  });

  it('takes a new property, narrows to differences, and warns of a refused value', async () => {
    await open("app.customSignal['campaign'].contains(['spring'])");
    world.config.get(numberKey('it', 0));
    await world.fill('Only differences', true);
    expect(world.names()).toEqual([]);

    await world.press('Add a property');
    await world.fill('Value of property 3', 'spring');
    await world.fill('Name of property 3', 'campaign');
    expect(world.row('it')[0]).toContain('expected a number');
  });
});
