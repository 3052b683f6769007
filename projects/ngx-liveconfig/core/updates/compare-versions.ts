interface Version {
  readonly parts: readonly string[];
  readonly preRelease?: readonly string[];
  readonly build?: readonly string[];
}

const VERSION = /^v?(\d[\d.]*)(?:-([\da-z.-]+))?(?:\+([\da-z.-]+)|\(([\da-z.-]+)\))?$/i;
const NUMBER = /^\d+$/;

function parseVersion(text: unknown): Version | undefined {
  if (typeof text !== 'string' || text.length > 256) return undefined;
  // Spaces are ignored, but two numbers with only a space between them are not one number.
  const match = !/\d\s+\d/.test(text) && VERSION.exec(text.replace(/\s/g, ''));
  if (!match) return undefined;
  const [parts, preRelease, build] = [match[1], match[2], match[3] ?? match[4]].map((part) =>
    part?.split('.'),
  );
  return [parts, preRelease, build].some((list) => list?.includes(''))
    ? undefined
    : { parts, preRelease, build };
}

function order<T>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** As in SemVer: numbers by value and of any size, before words, which go by their characters. */
function compareIdentifiers(a: string, b: string): number {
  const [isNumberA, isNumberB] = [NUMBER.test(a), NUMBER.test(b)];
  return isNumberA && isNumberB
    ? order(BigInt(a), BigInt(b))
    : order(isNumberB, isNumberA) || order(a, b);
}

/** Without `padding`, the shorter list comes first. */
function compareLists(a: readonly string[], b: readonly string[], padding?: string): number {
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const [left, right] = [a[index] ?? padding, b[index] ?? padding];
    const result = left && right ? compareIdentifiers(left, right) : order(a.length, b.length);
    if (result) return result;
  }
  return 0;
}

/**
 * Gives -1, 0 or 1, or `undefined` if either is no version. A version has any number of numeric
 * parts, and missing ones are zero. Spaces and a leading `v` are ignored, a pre-release sorts as in
 * SemVer, and a build number (`+15` or `(15)`) breaks a tie only if both sides have one.
 */
export function compareVersions(
  a: string | null | undefined,
  b: string | null | undefined,
): -1 | 0 | 1 | undefined {
  const [left, right] = [parseVersion(a), parseVersion(b)];
  if (!left || !right) return undefined;
  const result =
    compareLists(left.parts, right.parts, '0') ||
    order(!left.preRelease, !right.preRelease) ||
    compareLists(left.preRelease ?? [], right.preRelease ?? []) ||
    (left.build && right.build ? compareLists(left.build, right.build, '0') : 0);
  return result as -1 | 0 | 1;
}

export function isVersion(text: unknown): text is string {
  return parseVersion(text) !== undefined;
}
