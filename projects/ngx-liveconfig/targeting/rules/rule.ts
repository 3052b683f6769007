export const COMPARISONS = ['<', '<=', '==', '!=', '>=', '>'] as const;
export const TEXT_TESTS = ['exactlyMatches', 'contains', 'notContains', 'matches'] as const;
export const MEMBER_TESTS = [
  'inAtLeastOne',
  'inAll',
  'notInAtLeastOne',
  'notInAll',
  'inNone',
] as const;

export type Comparison = (typeof COMPARISONS)[number];
export type TextTest = (typeof TEXT_TESTS)[number];
export type MemberTest = (typeof MEMBER_TESTS)[number];

/** The context field that each element reads. */
export const FIELDS = {
  'app.id': 'appId',
  'app.version': 'appVersion',
  'app.build': 'appBuild',
  'app.userProperty': 'userProperties',
  'app.customSignal': 'signals',
  'app.audiences': 'audiences',
  'app.importedSegments': 'segments',
  'app.firstOpenTimestamp': 'firstOpenAt',
  'app.firebaseInstallationId': 'id',
  'app.browserAndVersion': 'browser',
  'app.operatingSystemAndVersion': 'os',
  'device.os': 'platform',
  'device.country': 'country',
  'device.language': 'language',
  'device.category': 'deviceCategory',
  dateTime: 'now',
  percent: 'id',
} as const;

export type Element = keyof typeof FIELDS;

/** What a rule reads. Only user properties and custom signals have a key. */
export interface Input {
  readonly element: Element;
  readonly key?: string;
}

/** A test of one text, number or version. */
export type Test =
  | { readonly type: 'text'; readonly test: TextTest; readonly targets: readonly string[] }
  | {
      readonly type: 'number' | 'version';
      readonly comparison: Comparison;
      readonly target: string;
    };

/** A browser or an operating system, in any version unless it has a test. */
export interface Product {
  readonly name: string;
  readonly version?: Test;
}

/** A rule that reads one input. */
export type Leaf = Input &
  (
    | Test
    | { readonly type: 'oneOf'; readonly targets: readonly string[] }
    | { readonly type: 'members'; readonly test: MemberTest; readonly targets: readonly string[] }
    | { readonly type: 'products'; readonly products: readonly Product[] }
    | { readonly type: 'time'; readonly comparison: Comparison; readonly at: number }
    /** In buckets: above the first, and up to and including the second. */
    | {
        readonly type: 'percent';
        readonly seed: string;
        readonly above: number;
        readonly upTo: number;
      }
  );

/** A condition, whether it was written as an expression or as a tree. */
export type Rule =
  | Leaf
  | { readonly type: 'constant'; readonly value: boolean }
  | { readonly type: 'and' | 'or'; readonly rules: readonly Rule[] }
  | { readonly type: 'not'; readonly rule: Rule };

export function leavesOf(rule: Rule): Leaf[] {
  if ('element' in rule) return [rule];
  return 'rules' in rule ? rule.rules.flatMap(leavesOf) : 'rule' in rule ? leavesOf(rule.rule) : [];
}

/** Every pattern that a leaf matches against. */
export function patternsOf(leaf: Leaf): readonly string[] {
  const tests = leaf.type === 'products' ? leaf.products.map(({ version }) => version) : [leaf];
  return tests.flatMap((test) =>
    test?.type === 'text' && test.test === 'matches' ? test.targets : [],
  );
}
