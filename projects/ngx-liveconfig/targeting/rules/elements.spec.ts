import { ConfigContext } from 'ngx-liveconfig/core';
import { probe } from '../../test-support/template-probe';

type Row = [expression: string, meets: ConfigContext[], fails: ConfigContext[]];

const each =
  <K extends keyof ConfigContext>(field: K) =>
  (...values: ConfigContext[K][]): ConfigContext[] =>
    values.map((value) => ({ [field]: value }));
const [versions, builds, countries, languages] = (
  ['appVersion', 'appBuild', 'country', 'language'] as const
).map(each);
const [ids, platforms, categories] = (['id', 'platform', 'deviceCategory'] as const).map(each);
const [browsers, systems] = (['browser', 'os'] as const).map(each);
const signals = (...values: (string | number | boolean)[]) =>
  values.map((k) => ({ signals: { k } }));

function check(rows: Row[]) {
  for (const [expression, meets, fails] of rows) {
    it(expression, async () => {
      const [rule, negated] = await Promise.all([probe(expression), probe(`!(${expression})`)]);
      expect(rule.issues).toEqual([]);
      for (const context of [...meets, ...fails]) {
        const verdicts = [rule.holds(context), negated.holds(context)];
        expect(verdicts)
          .withContext(JSON.stringify(context))
          .toEqual([meets.includes(context), fails.includes(context)]);
      }
      expect([rule.holds({}), negated.holds({})])
        .withContext('no input')
        .toEqual([false, false]);
    });
  }
}

describe('the elements of an expression', () => {
  check([
    ["app.id == '1:2:web:a'", [{ appId: '1:2:web:a' }], [{ appId: '1:2:web:A' }]],
    ["app.firebaseInstallationId in ['abcdefghijk']", ids('abcdefghijk'), ids('Abcdefghijk')],
    ["device.os == 'web'", platforms('web', 'Web'), platforms('ios')],
    ["device.os != 'web'", platforms('ios'), platforms('web')],
    ["device.country in ['de', 'UK']", countries('DE', 'gb', 'uk'), countries('at')],
    [
      "device.language in ['de', 'pt_BR']",
      languages('de', 'de-AT', 'pt-br'),
      languages('pt', 'pt-PT', 'den'),
    ],
    ["device.category.contains(['Mobile'])", categories('Mobile'), categories('Desktop')],
    ["device.category.notContains(['Mobile'])", categories('Desktop'), categories('Mobile')],
    [
      "app.browserAndVersion.inOne([browserName('Firefox').anyVersion, browserName('Safari').version.>=('16.4')])",
      browsers({ name: 'firefox' }, { name: 'Safari', version: '16.10' }),
      browsers({ name: 'Safari', version: '16.3' }, { name: 'Edge', version: '99' }),
    ],
    [
      "app.operatingSystemAndVersion.inOne([operatingSystemName('Macintosh').version.==('11.2')])",
      systems({ name: 'Macintosh', version: '11.2.0' }),
      systems({ name: 'Macintosh', version: '11.2.3' }),
    ],
    [
      "app.browserAndVersion.inOne([browserName('Edge').version.matches(['^12'])])",
      browsers({ name: 'Edge', version: '121' }),
      browsers({ name: 'Edge', version: '112' }),
    ],
    // user-1 is at 24.996379 with no seed, and at 44.552431 with this one.
    ['percent <= 24.996379', ids('user-1', 'abc'), []],
    ['percent > 24.996379', [], ids('user-1', 'abc')],
    ["percent('seed') between 44.55243 and 44.552431", ids('user-1'), ids('abc')],
    ["percent('seed') between 44.552431 and 100", [], ids('user-1')],
    ['percent <= 100', ids('a', 'b'), []],
    ["app.customSignal['k'].exactlyMatches(['true', 7])", signals(true, 7), signals(false, 0, '')],
    [
      String.raw`app.customSignal['k'].exactlyMatches(['it\'s \\ && ok'])`,
      signals("it's \\ && ok"),
      signals('it'),
    ],
    [
      "(device.os == 'web' && app.build.>(['5']))",
      [{ platform: 'web', appBuild: '6' }],
      [{ platform: 'web', appBuild: '5' }, { platform: 'ios' }],
    ],
  ]);

  // Whether a smaller, an equal and a greater input meet the comparison.
  const orders = { '<': 'y--', '<=': 'yy-', '==': '-y-', '!=': 'y-y', '>=': '-yy', '>': '--y' };
  for (const [operator, order] of Object.entries(orders)) {
    const row = (expression: string, inputs: ConfigContext[]): Row => [
      expression,
      inputs.filter((_, index) => order[index] === 'y'),
      inputs.filter((_, index) => order[index] !== 'y'),
    ];
    check([
      row(`app.version.${operator}(['1.10'])`, versions('1.9.9', '1.10.0', '2.0.0-beta')),
      row(`app.build.${operator}(['100'])`, builds('99', '100', '100.1')),
      row(`version(app.customSignal['k']) ${operator} '1.2'`, signals(1, '01.02', '1.10')),
      row(`app.customSignal['k'] ${operator} -1.5`, signals(-2, '-1.50', 0)),
      row(
        `app.userProperty['k'] ${operator} 10`,
        [9, '10', '11'].map((k) => ({ userProperties: { k } })),
      ),
    ]);
  }

  const textInputs: Record<string, (text: string) => ConfigContext> = {
    'app.version': (appVersion) => ({ appVersion }),
    'app.build': (appBuild) => ({ appBuild }),
    "app.userProperty['k']": (k) => ({ userProperties: { k } }),
    "app.customSignal['k']": (k) => ({ signals: { k } }),
  };
  for (const [input, as] of Object.entries(textInputs)) {
    check([
      [`${input}.exactlyMatches(['a', 'rc '])`, [as(' a'), as('rc')], [as('A'), as('arc')]],
      [`${input}.contains(['x', 'rc'])`, [as('1-rc2')], [as('1-RC2')]],
      [`${input}.notContains(['x', 'rc'])`, [as('1')], [as('x'), as('1-rc')]],
      [`${input}.matches(['^x', 'c\\d'])`, [as('xy'), as('rc1.0')], [as('yx')]],
    ]);
  }

  for (const [element, field] of [
    ['audiences', 'audiences'],
    ['importedSegments', 'segments'],
  ]) {
    const [none, one, both] = [[], ['a', 'z'], ['b', 'a']].map((list) => ({ [field]: list }));
    check([
      [`app.${element}.inAtLeastOne(['a', 'b'])`, [one, both], [none]],
      [`app.${element}.inAll(['a', 'b'])`, [both], [none, one]],
      [`app.${element}.notInAtLeastOne(['a', 'b'])`, [none, one], [both]],
      [
        `app.${element}.${field === 'segments' ? 'inNone' : 'notInAll'}(['a', 'b'])`,
        [none],
        [one, both],
      ],
    ]);
  }

  it('knows true and false', async () => {
    expect([(await probe('true')).holds(), (await probe('false')).holds()]).toEqual([true, false]);
  });

  it('takes an empty, inherited or unfit input for missing, also under negation', async () => {
    const rows: [string, ConfigContext][] = [
      ["device.os == 'web'", { platform: '' }],
      ["app.version.<(['2'])", { appVersion: '' }],
      ["app.version.>=(['2.0.0'])", { appVersion: '2.0.0-beta' }],
      ["app.version.!=(['1'])", { appVersion: '1.2.3.4.5.6' }],
      ["app.customSignal['k'] != 1", { signals: { k: 'many' } }],
      ["app.customSignal['k'].notContains(['a'])", { signals: { k: null } }],
      ["app.customSignal['constructor'].contains(['Object'])", { signals: {} }],
      [
        "app.browserAndVersion.inOne([browserName('Edge').version.<('9')])",
        { browser: { name: 'Edge' } },
      ],
      ['percent <= 100', { id: '' }],
      ["app.firstOpenTimestamp > ('2020-01-01T00:00:00')", {}],
    ];
    for (const [expression, context] of rows) {
      for (const text of [expression, `!(${expression})`, `!(${expression} || false)`])
        expect((await probe(text)).holds(context))
          .withContext(text)
          .toBeFalse();
    }
  });

  it('lets the known side decide when the other is missing', async () => {
    expect((await probe("device.os == 'web' || true")).holds()).toBeTrue();
    expect((await probe("!(device.os == 'web' && false)")).holds()).toBeTrue();
  });
});

describe('times in an expression', () => {
  const moments = [
    ["'2031-03-01T09:00:00'", '2031-03-01T09:00:00Z', 'no zone is UTC'],
    ["'2031-03-01T00:00:00', 'Asia/Kathmandu'", '2031-02-28T18:15:00Z', 'an odd offset'],
    ["'2024-01-15T12:00:00', 'Europe/Berlin'", '2024-01-15T11:00:00Z', 'winter'],
    ["'2024-07-15T12:00:00', 'Europe/Berlin'", '2024-07-15T10:00:00Z', 'summer'],
    [
      "'2024-03-31T01:59:59', 'Europe/Berlin'",
      '2024-03-31T00:59:59Z',
      'just before the clocks jump',
    ],
    [
      "'2024-03-31T02:30:00', 'Europe/Berlin'",
      '2024-03-31T01:30:00Z',
      'a skipped time moves forward',
    ],
    [
      "'2024-03-31T03:00:00', 'Europe/Berlin'",
      '2024-03-31T01:00:00Z',
      'just after the clocks jump',
    ],
    [
      "'2024-11-03T01:30:00', 'America/New_York'",
      '2024-11-03T05:30:00Z',
      'a repeated time is the first',
    ],
    [
      "'2024-11-03T02:00:00', 'America/New_York'",
      '2024-11-03T07:00:00Z',
      'after the repeated hour',
    ],
    [
      "'2024-10-06T02:45:00', 'Australia/Lord_Howe'",
      '2024-10-05T15:45:00Z',
      'a jump of half an hour',
    ],
  ];
  for (const [literal, utc, title] of moments) {
    it(`finds the moment: ${title}`, async () => {
      const at = Date.parse(utc);
      const around = async (expression: string, field: string) => {
        const { holds, issues } = await probe(expression);
        expect(issues).toEqual([]);
        return [-1, 0, 1].map((step) => holds({ [field]: at + step }));
      };
      expect(await around(`dateTime >= dateTime(${literal})`, 'now')).toEqual([false, true, true]);
      expect(await around(`dateTime < dateTime(${literal})`, 'now')).toEqual([true, false, false]);
      expect(await around(`app.firstOpenTimestamp > (${literal})`, 'firstOpenAt')).toEqual([
        false,
        false,
        true,
      ]);
      expect(await around(`app.firstOpenTimestamp <= (${literal})`, 'firstOpenAt')).toEqual([
        true,
        true,
        false,
      ]);
    });
  }

  it("takes the device's time when the context has none", async () => {
    const { holds } = await probe("dateTime >= dateTime('2020-01-01T00:00:00')");
    spyOn(Date, 'now').and.returnValues(Date.UTC(2019, 0), Date.UTC(2021, 0));
    expect([holds(), holds()]).toEqual([false, true]);
  });

  it('says when the next date condition flips', async () => {
    const { resolve } = await probe(
      "dateTime <= dateTime('2031-02-01T00:00:00') && dateTime >= dateTime('2031-01-01T00:00:00')",
    );
    const [start, end] = [Date.UTC(2031, 0), Date.UTC(2031, 1) + 1];
    expect([0, start, end].map((now) => resolve({ now }).nextChangeAt)).toEqual([
      start,
      end,
      undefined,
    ]);
  });
});

describe('patterns', () => {
  const matches = async (pattern: string, appBuild: string) =>
    (await probe(`app.build.matches(['${pattern}'])`)).holds({ appBuild });

  it('have the syntax of RE2', async () => {
    expect(await matches('(?i)^BETA', 'beta')).toBeTrue();
    expect(await matches('^[[:alpha:]]\\pL\\z', 'aé')).toBeTrue();
    expect(await matches('^.$', '😀')).toBeTrue();
  });

  it('take an escaped dot with one backslash or two', async () => {
    for (const pattern of ['^1\\.2', '^1\\\\.2'])
      expect([await matches(pattern, '1.2'), await matches(pattern, '112')]).toEqual([true, false]);
  });

  it('end where a backtracking engine would not', async () => {
    expect(await matches('^(a+)+$', `${'a'.repeat(20_000)}!`)).toBeFalse();
    expect(await matches('^(a+)+$', 'a'.repeat(20_000))).toBeTrue();
  });
});
