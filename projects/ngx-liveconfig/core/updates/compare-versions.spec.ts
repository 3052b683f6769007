import fc from 'fast-check';
import { compareVersions } from 'ngx-liveconfig/core';

describe('compareVersions', () => {
  it('orders versions as people write them', () => {
    const ascending = [
      '0.9',
      '1.0.0-2',
      '1.0.0-11',
      '1.0.0-alpha',
      '1.0.0-alpha.1',
      '1.0.0-alpha.beta',
      '1.0-beta',
      '1.0.0-rc.1',
      '1',
      '1.0.0.0.0.1',
      '1.0.2',
      '1.9.0',
      '1.10.0',
      '2.0-beta',
      'v2',
      '2030.1.31',
      '9007199254740992',
      '9007199254740993',
    ];
    ascending.forEach((a, i) =>
      ascending.forEach((b, j) =>
        expect<unknown>(compareVersions(a, b))
          .withContext(`${a} ${b}`)
          .toBe(Math.sign(i - j)),
      ),
    );
  });

  it('ignores spaces, a leading v, and missing or leading zeros', () => {
    for (const same of ['1.2.0', ' V 1.2\r\n', '01.02', '1. 2'])
      expect(compareVersions('1.2', same)).toBe(0);
  });

  it('lets a build number break a tie only when both sides have one', () => {
    expect(compareVersions('1.0.3+9', '1.0.3 (15)')).toBe(-1);
    expect(compareVersions('1.0.3(6)', '1.0.3')).toBe(0);
    expect(compareVersions('1.0.4+1', '1.0.3+99')).toBe(1);
  });

  it('gives undefined for what is no version', () => {
    for (const text of [
      'Varies with device',
      '.',
      '',
      '1.',
      '1..2',
      '1 2',
      '1.x',
      '1,2',
      '1-',
      '1+',
      '-1',
      null,
      undefined,
    ]) {
      expect([compareVersions(text, '1'), compareVersions('1', text)])
        .withContext(`${text}`)
        .toEqual([undefined, undefined]);
    }
  });

  const list = <T>(item: fc.Arbitrary<T>, minLength: number) =>
    fc.array(item, { minLength, maxLength: 3 }).map((parts) => parts.join('.'));
  const version = fc
    .tuple(
      fc.constantFrom('', 'v'),
      list(fc.constantFrom(0, 1, 2, 10), 1),
      list(fc.constantFrom('0', '01', '2', '10', 'a', 'B', '1a', '-'), 0),
    )
    .map(([prefix, parts, preRelease]) => `${prefix}${parts}${preRelease && `-${preRelease}`}`);
  const holds = <T>(property: fc.IProperty<T>) =>
    expect(fc.check(property, { seed: 1, numRuns: 5000 }).counterexample).toBeNull();

  it('is total, reflexive and antisymmetric without build numbers', () => {
    holds(
      fc.property(
        version,
        version,
        (a, b) => compareVersions(a, a) === 0 && compareVersions(a, b) === -compareVersions(b, a)!,
      ),
    );
  });

  it('is transitive without build numbers', () => {
    holds(
      fc.property(version, version, version, (a, b, c) => {
        const [ab, bc] = [compareVersions(a, b)!, compareVersions(b, c)!];
        return ab * bc < 0 || compareVersions(a, c) === (ab || bc);
      }),
    );
  });

  it('never throws', () => {
    const text = fc.string({ unit: fc.constantFrom(...'01.v-+() ax') });
    holds(fc.property(text, text, (a, b) => [-1, 0, 1, undefined].includes(compareVersions(a, b))));
  });
});
