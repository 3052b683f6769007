// Valid input that between them uses every form that the parsers know.
export const EXPRESSIONS = [
  "device.os == 'web' && device.country in ['DE', 'uk'] && device.language in ['de-AT']",
  "app.id == 'shop' || !(device.category.contains(['Mobile']))",
  "app.version.>=(['2.1.0']) && app.build.notContains(['7'])",
  "app.userProperty['plan'].exactlyMatches(['gold', 'it\\'s'])",
  "app.customSignal['level'] >= 5 && app.customSignal['plan'] in [\"gold\"]",
  "app.customSignal['level'] > '1e1' && app.customSignal['level'].<(['9'])",
  "version(app.customSignal['sdk']) < '1.2.3'",
  "app.userProperty['plan'].matches(['^g(o|a)l{1,9}d$', '\\pL+[0-9]{100}'])",
  "app.audiences.inAtLeastOne(['staff']) && app.importedSegments.notInAll(['a', 'b'])",
  "app.browserAndVersion.inOne([browserName('Chrome').version.>=('120'), browserName('Edge').anyVersion])",
  "app.operatingSystemAndVersion.inOne([operatingSystemName('iOS').version.contains(['17'])])",
  "app.firebaseInstallationId in ['abcdefghijk']",
  "percent('seed') between 10.5 and 60 && percent <= 99",
  "dateTime >= dateTime('2020-03-29T02:30:00', 'Europe/Berlin')",
  "app.firstOpenTimestamp <= ('2029-01-31T09:00:00')",
  '(true)',
];

export const VERSIONS = ['1', '2.1.0', 'v2.10', '2.1.0-beta.2', '2.1.0+15', '2.1 (15)', '0.0.0.1'];

export const POLICY = {
  min_version: '1.0.0',
  latest_version: '3.0.0',
  blocked_versions: ['1.5.0', '1.6.0'],
  force_update_after: '2029-01-31T09:00:00Z',
  force_update_title: { en: 'Update', 'de-AT': 'Neu' },
  optional_update_message: 'It is better.',
  patch_notes: { default: '<b>New</b>' },
  patch_notes_format: 'html',
  maintenance_mode: 'no',
  maintenance_start: 1893456000000,
  maintenance_end: '2030-01-02 09:00 +01',
  store_urls: { web: 'https://store.example/app' },
  platforms: { web: { min_version: '1.2', maintenance_message: 'Back soon' } },
};

export const CATALOGUE = {
  generic: 'That did not work.',
  SOLD_OUT: { en: 'Only {left} left.', de: 'Nur noch {left}.' },
  BROKEN: { message: { en: 'Paused.' }, severity: 'fatal', silent: false },
};

export const ERROR_BODY = {
  code: 'SOLD_OUT',
  message: 'Too late [BROKEN]',
  type: 'about:blank',
  params: { left: 2 },
  error: { code: 7, message: 'No', params: { left: 3 } },
};

export const VALUES = {
  flag: true,
  size: '20',
  ratio: 0.5,
  title: 'Shop',
  theme: 'dark',
  link: 'https://shop.example/a?b',
  color: 'rgb(10 125 85 / 50%)',
  day: '2030-01-31T09:00:00.5+01:00',
  bytes: 'aGVsbG8=',
  tags: ['a', 'b'],
  banner: { text: 'Hello' },
  share: { enabled: true, rollout_percentage: 25 },
};

export const EXPERIMENTS = {
  look: {
    variant: 'b',
    names: ['theme'],
    baseline: { theme: 'light' },
    variants: { a: { theme: 'light' }, b: { theme: 'dark' } },
  },
};

const signal = (customSignalOperator, target) => ({
  customSignal: {
    customSignalOperator,
    customSignalKey: 'level',
    targetCustomSignalValues: [target],
  },
});
const percent = {
  percentOperator: 'BETWEEN',
  seed: 's',
  microPercentRange: { microPercentLowerBound: 1, microPercentUpperBound: 9e7 },
};
const signals = [signal('NUMERIC_LESS_THAN', '9'), signal('STRING_CONTAINS_REGEX', '^\\d{1,9}')];

export const TEMPLATE = {
  version: { versionNumber: '7' },
  conditions: [
    { name: 'web', expression: "device.os == 'web'" },
    { name: 'past', expression: "dateTime < dateTime('2020-01-01T00:00:00', 'Asia/Tokyo')" },
    {
      name: 'tree',
      condition: {
        orCondition: { conditions: [{ percent }, { andCondition: { conditions: signals } }] },
      },
    },
  ],
  parameters: {
    size: {
      valueType: 'NUMBER',
      defaultValue: { value: '20' },
      conditionalValues: {
        past: { useInAppDefault: true },
        tree: { rolloutValue: { rolloutId: 'r', value: '30', percent: 50 } },
      },
    },
    theme: {
      defaultValue: {
        experimentValue: {
          experimentId: 'look',
          exposurePercent: 100,
          variantValue: [
            { variantId: 'a', noChange: true, weight: 1 },
            { variantId: 'b', value: 'dark', weight: 2 },
          ],
        },
      },
    },
  },
  parameterGroups: {
    home: {
      parameters: {
        banner: {
          valueType: 'JSON',
          defaultValue: { value: '{"text":"Hello"}' },
          conditionalValues: { web: { personalizationValue: { personalizationId: 'p' } } },
        },
      },
    },
  },
};

/** For each source, a valid answer in which `size` is 20. */
export const ANSWERS = {
  http: VALUES,
  template: TEMPLATE,
  ofrep: {
    flags: [
      { key: 'size', value: 20, reason: 'STATIC', metadata: { a: 1 } },
      { key: 'theme', value: 'dark', reason: 'SPLIT', variant: 'b' },
      { key: 'flag', errorCode: 'PARSE_ERROR' },
    ],
    metadata: { version: 3 },
    eventStreams: [
      { type: 'sse', url: '/events', inactivityDelaySec: 60 },
      { type: 'sse', endpoint: { origin: 'http://127.0.0.1', requestUri: '/more' } },
    ],
  },
  unity: {
    configs: { settings: { size: 20, banner: { text: 'Hello' } } },
    metadata: { assignmentId: 'a', configAssignmentHash: 'h', environmentId: 'e' },
  },
  firestore: {
    name: 'projects/p/databases/d/documents/config/default',
    updateTime: '2030-01-01T00:00:00Z',
    fields: {
      size: { integerValue: '20' },
      tags: { arrayValue: { values: [{ stringValue: 'a' }, { nullValue: null }] } },
      banner: { mapValue: { fields: { text: { stringValue: 'Hello' } } } },
      place: { geoPointValue: { latitude: 1 } },
    },
  },
};

export const STREAM =
  ': hi\r\nevent: stale\r\n\r\ndata: é😀\ndata:  two\nid: 1\n\nretry: 5\rdata\r\r';
export const OFREP_EVENT = { type: 'refetchEvaluation', etag: '"7"', lastModified: 1893456000 };
