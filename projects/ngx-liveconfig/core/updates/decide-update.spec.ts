import fc from 'fast-check';
import { decideUpdate, UpdateSituation } from 'ngx-liveconfig/core';
import { HOUR } from '../../test-support/world';

describe('decideUpdate', () => {
  const noon = Date.UTC(2030, 0, 1, 12);
  const decide = (policy: unknown, situation?: Partial<UpdateSituation>) =>
    decideUpdate(policy, { currentVersion: '1.0.0', now: noon, ...situation });
  const fields = (policy: unknown) => decide(policy).issues.map(({ field }) => field);

  for (const [field, value] of [
    ['maintenanceMode', false],
    ['maintenance-mode', 'flase'],
    ['maintenanceStart', '2031-01-01T00:00Z'],
    ['maintenance_end', '20290101120000'],
    ['maintenance_end', 202901011200],
    ['maintenance_ends', '2029-01-01T00:00Z'],
    ['maintenance_end_time', '2029-01-01T00:00Z'],
    ['maintenanceUntil', '2029-01-01T00:00Z'],
  ] as const) {
    it(`stays open and reports ${field}: ${value}`, () => {
      const policy = { maintenance_message: 'Back soon', [field]: value };
      expect([decide(policy).isBlocking, fields(policy)]).toEqual([false, [field]]);
    });
  }

  it('closes as asked beside a misspelt field that agrees, or that the right one overrules', () => {
    const policies = [
      { maintenance_message: 'Back soon', maintenanceMode: true },
      { maintenance_mode: true, maintenance_until: '2031-01-01' },
      { maintenanceMode: false, maintenance_mode: true },
      { maintenance_mode: true, maintenanceMode: false },
    ];
    expect(policies.map((policy) => decide(policy).isBlocking)).toEqual([true, true, true, true]);
  });

  it('offers an update only when the latest version is higher', () => {
    const pairs = [
      ['3.0.2', '2.6.1'],
      ['1.0', '1.0.0'],
      ['1.0', '1.0.2'],
      ['1.9.0', '1.10.0'],
    ];
    expect(
      pairs.map(
        ([currentVersion, latest_version]) => decide({ latest_version }, { currentVersion }).kind,
      ),
    ).toEqual(['upToDate', 'upToDate', 'optionalUpdate', 'optionalUpdate']);
  });

  it('puts maintenance before forced before optional before a patch', () => {
    const policies = [
      { maintenance_message: 'Soon', min_version: '2', latest_version: '3' },
      { maintenance_message: ' ', min_version: '2', latest_version: '3' },
      { min_version: '1', latest_version: '3' },
      {},
      undefined,
    ];
    expect(
      policies
        .map((policy) => decide(policy, { isPatchReady: true }))
        .map(({ kind, isBlocking }) => [kind, isBlocking]),
    ).toEqual([
      ['maintenance', true],
      ['forceUpdate', true],
      ['optionalUpdate', false],
      ['patchReady', false],
      ['patchReady', false],
    ]);
  });

  it('is idle without a policy or a version, though maintenance needs no version', () => {
    for (const none of [undefined, null, ''])
      expect(decide(none)).toEqual(jasmine.objectContaining({ kind: 'idle', issues: [] }));
    expect(decide({ min_version: '2' }, { currentVersion: 'dev' }).kind).toBe('idle');
    expect(decide({ maintenance_message: 'Soon' }, { currentVersion: undefined }).kind).toBe(
      'maintenance',
    );
  });

  it('reads JSON text, and gives the texts of the kind', () => {
    const policy = {
      min_version: '2.0',
      latest_version: '2.1',
      force_update_title: 'Must',
      force_update_message: '[1]',
      optional_update_title: 'May',
      patch_notes: '<b>New</b>',
      patch_notes_format: 'HTML',
    };
    expect(decide(`\ufeff${JSON.stringify(policy)}`)).toEqual(
      jasmine.objectContaining({
        title: 'Must',
        message: '[1]',
        currentVersion: '1.0.0',
        minVersion: '2.0',
        latestVersion: '2.1',
        notes: '<b>New</b>',
        notesFormat: 'html',
        issues: [],
      }),
    );
    expect(decide(policy, { currentVersion: '2.0' }).title).toBe('May');
    expect(decide({ ...policy, maintenance_mode: true, maintenance_title: 'Shut' }).title).toBe(
      'Shut',
    );
  });

  it('never blocks on a minimum that is blank or unreadable, and reports the unreadable', () => {
    for (const min_version of ['Varies with device', '.', {}, true, '', null]) {
      const { kind, issues } = decide({ min_version, latest_version: '2' });
      expect([kind, issues.length])
        .withContext(`${min_version}`)
        .toEqual(['optionalUpdate', min_version ? 1 : 0]);
    }
  });

  it('reports the JSON number 1.10 as ambiguous, with the cure', () => {
    const { isBlocking, issues } = decide('{"min_version": 1.10}');
    expect([isBlocking, issues[0].message]).toEqual([
      false,
      jasmine.stringMatching(/min_version.*ambiguous.*write it as text/),
    ]);
    expect(decide({ min_version: 2 }).isBlocking).toBeTrue();
  });

  it('reports a policy that is no object', () => {
    for (const policy of ['{"min_version":', '[]', 5, '<html>'])
      expect([decide(policy).kind, fields(policy)]).toEqual(['idle', ['']]);
  });

  it('never throws, whatever the fields hold', () => {
    const names = [
      'min_version',
      'blocked_versions',
      'store_urls',
      'platforms',
      'maintenance_message',
      'maintenance_start',
      'patch_notes_format',
      '__proto__',
      'constructor',
    ];
    const property = fc.property(
      fc.dictionary(fc.constantFrom(...names), fc.jsonValue()),
      (policy) => !!decide(policy).kind,
    );
    expect(fc.check(property, { seed: 1, numRuns: 500 }).counterexample).toBeNull();
  });

  it('forces blocked versions, one bad entry notwithstanding', () => {
    for (const blocked_versions of [['x', '1.0'], 'x, 1.0', '["x","1.0"]']) {
      expect([decide({ blocked_versions }).kind, fields({ blocked_versions })]).toEqual([
        'forceUpdate',
        ['blocked_versions'],
      ]);
      expect(decide({ blocked_versions }, { currentVersion: '1.0.1' }).kind).toBe('upToDate');
    }
  });

  it('forces an optional update from its deadline on', () => {
    const policy = { latest_version: '2', force_update_after: '2030-01-01T13:00Z' };
    expect(decide(policy)).toEqual(
      jasmine.objectContaining({
        kind: 'optionalUpdate',
        deadline: noon + HOUR,
        nextChangeAt: noon + HOUR,
      }),
    );
    expect(decide(policy, { now: noon + HOUR }).kind).toBe('forceUpdate');
    expect(decide(policy, { now: noon + HOUR, currentVersion: '2' }).kind).toBe('upToDate');
  });

  it('does not take epoch seconds for a deadline in 1970', () => {
    const policy = { latest_version: '2', force_update_after: 1_900_000_000 };
    expect([decide(policy).kind, fields(policy)]).toEqual([
      'optionalUpdate',
      ['force_update_after'],
    ]);
  });

  it('announces, closes and opens a maintenance window', () => {
    const [start, end] = [noon + 48 * HOUR, noon + 50 * HOUR];
    const policy = {
      maintenance_message: 'Down',
      maintenance_notice: 'Soon',
      maintenance_start: start,
      maintenance_end: end,
    };
    const at = (now: number) => decide(policy, { now });
    expect(at(noon)).toEqual(
      jasmine.objectContaining({
        kind: 'upToDate',
        notice: undefined,
        nextChangeAt: start - 24 * HOUR,
      }),
    );
    expect(at(start - 1).notice).toEqual({ start, end, message: 'Soon' });
    expect(at(start)).toEqual(
      jasmine.objectContaining({
        kind: 'maintenance',
        message: 'Down',
        expectedEnd: end,
        nextChangeAt: end,
      }),
    );
    expect(at(end)).toEqual(
      jasmine.objectContaining({ kind: 'upToDate', nextChangeAt: undefined }),
    );
    expect(decide({ ...policy, maintenance_notice_start: noon }).notice).toBeDefined();
  });

  it('shows an expected end until it has passed, without opening at it', () => {
    const policy = { maintenance_message: 'Down', maintenance_expected_end: noon + HOUR };
    expect(decide(policy).expectedEnd).toBe(noon + HOUR);
    expect(decide(policy, { now: noon + HOUR })).toEqual(
      jasmine.objectContaining({ kind: 'maintenance', expectedEnd: undefined }),
    );
  });

  it('stays open when the start or the switch of maintenance is unreadable', () => {
    for (const field of ['maintenance_start', 'maintenance_mode']) {
      const policy = { maintenance_message: 'Down', [field]: 'tonight' };
      expect([decide(policy).kind, decide(policy).notice, fields(policy)]).toEqual([
        'upToDate',
        undefined,
        [field],
      ]);
    }
  });

  it('lets maintenance_mode decide over the message', () => {
    expect(decide({ maintenance_mode: 'true' }).kind).toBe('maintenance');
    expect(decide({ maintenance_mode: false, maintenance_message: 'Ready' }).kind).toBe('upToDate');
  });

  it('lays the fields of a platform over the common ones', () => {
    const policy = {
      min_version: '2',
      platforms: {
        ios: { min_version: null },
        android: { maintenance_message: 'Down' },
        linux: { min_version: '?' },
      },
    };
    expect(
      ['web', 'ios', 'android', 'linux'].map((platform) => decide(policy, { platform }).kind),
    ).toEqual(['forceUpdate', 'upToDate', 'maintenance', 'forceUpdate']);
    expect(decide(policy, { platform: 'linux' }).issues[0].field).toBe(
      'platforms.linux.min_version',
    );
  });

  it('takes the store URL of the platform, else the fallback, and none that can run code', () => {
    const store_urls = {
      android: 'market://details?id=a',
      ios: ' java\nscript:alert(1)',
      macos: 'data:text/html,x',
    };
    const storeUrls = { ios: 'https://apps.test/a', windows: 'javascript:1' };
    expect(
      ['android', 'ios', 'macos', 'windows'].map(
        (platform) => decide({ store_urls }, { platform, storeUrls }).storeUrl,
      ),
    ).toEqual(['market://details?id=a', 'https://apps.test/a', undefined, undefined]);
    expect(fields({ store_urls })).toEqual(['store_urls.ios', 'store_urls.macos']);
  });

  it('picks the nearest language', () => {
    const maintenance_message = {
      fr: 'fr',
      'en-GB': 'en',
      de: 'de',
      de_AT: 'at',
      'pt-BR': 'br',
      it: ' ',
    };
    const pick = (language: string) => decide({ maintenance_message }, { language }).message;
    expect(['DE-at', 'de-CH', 'pt', 'it', 'ja'].map(pick)).toEqual(['at', 'de', 'br', 'en', 'en']);
    expect(decide({ maintenance_message: { fr: 'fr', default: 'any' } }).message).toBe('any');
    expect(decide({ maintenance_message: { en: '' } }).kind).toBe('upToDate');
  });

  it('refuses JSON text that is nested past the limit, as a whole or in a field', () => {
    const deep = `${'{"a":'.repeat(100_000)}1${'}'.repeat(100_000)}`;
    expect(decide(`{"min_version":${deep}}`).issues[0].message).toContain('nested over 64 levels');
    expect(fields({ min_version: deep, latest_version: '2' })).toEqual(['min_version']);
  });

  it('says what the format of notes should be, whatever it is', () => {
    const [{ message }] = decide({ patch_notes_format: { toString: 1 } }).issues;
    expect(message).toContain('expected "text" or "html"');
  });
});
