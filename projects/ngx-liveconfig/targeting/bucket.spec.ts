import { compileTemplate } from 'ngx-liveconfig/targeting';
import { probe } from '../test-support/template-probe';

describe('percent buckets', () => {
  const vectors: [seed: string, id: string, bucket: number][] = [
    ['', 'user-1', 24996379],
    ['', 'abc', 17089965],
    ['seed', 'user-1', 44552431],
    ['Seed', 'user-1', 64911670],
    ['rollout_1', 'cAAAAAAAAAAAAAAAAAAAAA', 67591527],
    ['a.b-c', '42', 97597637],
    ['s', '\u00e9\u{1f600}', 36084979],
  ];
  for (const [seed, id, bucket] of vectors) {
    it(`are those of Firebase's server SDK for "${seed}" and "${id}"`, async () => {
      const { holds } = await probe(
        `percent('${seed}') between ${(bucket - 1) / 1e6} and ${bucket / 1e6}`,
      );
      expect([holds({ id }), holds({ id: `${id}x` })]).toEqual([true, false]);
    });
  }

  it('follow SHA-256 for ids of every length across three blocks', async () => {
    for (const letter of ['x', '\u00e9', '\ud800']) {
      for (let length = 1; length < 140; length++) {
        const id = letter.repeat(length);
        const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(id));
        const bucket = new Uint8Array(digest).reduce((rest, byte) => (rest * 256 + byte) % 1e8, 0);
        const { holds } = await probe(`percent between ${(bucket - 1) / 1e6} and ${bucket / 1e6}`);
        expect(holds({ id })).withContext(`${length} of ${letter}`).toBeTrue();
      }
    }
  });

  it('take a numeric id from untyped code for its text', async () => {
    const [number, text] = [42 as unknown as string, '42'];
    const { resolve } = await probe('percent <= 0');
    expect(resolve({ id: number }).explain('p')).toEqual(resolve({ id: text }).explain('p'));
  });

  it('give the configured shares to 100,000 ids, and growth moves nobody', async () => {
    const IDS = 100_000;
    const rollout = (percent: number) => ({
      defaultValue: { rolloutValue: { rolloutId: 'r', value: 'on', percent } },
    });
    const experiment = (
      experimentId: string,
      exposurePercent: number | undefined,
      ...weights: (number | undefined)[]
    ) => {
      const variantValue = weights.map((weight, index) => ({
        variantId: `v${index}`,
        value: `v${index}`,
        weight,
      }));
      return { defaultValue: { experimentValue: { experimentId, exposurePercent, variantValue } } };
    };
    const early = await compileTemplate({
      conditions: [{ name: 'c', expression: "percent('s') between 20 and 45" }],
      parameters: {
        percent: { conditionalValues: { c: { value: 'on' } } },
        rollout: rollout(10),
        even: experiment('even', 30, undefined, undefined, undefined),
        weighted: experiment('weighted', undefined, 7, 2, 1, 0),
      },
    });
    const late = await compileTemplate({
      parameters: {
        rollout: rollout(50),
        even: experiment('even', 60, undefined, undefined, undefined),
      },
    });
    const counts = new Map<string, number>();
    const count = (what: string) => counts.set(what, (counts.get(what) ?? 0) + 1);
    for (let n = 0; n < IDS; n++) {
      const [before, after] = [early, late].map(
        ({ resolve }) => resolve({ id: `user-${n}` }).values,
      );
      for (const [name, value] of Object.entries(before)) count(`${name} ${value}`);
      if (after['rollout']) count('grown rollout');
      if (before['even']) count('exposed');
      if (before['percent'] && after['rollout']) count('percent and grown rollout');
      if (['rollout', 'even'].some((name) => before[name] && before[name] !== after[name]))
        count('moved');
    }
    const shares = {
      'percent on': 25,
      'rollout on': 10,
      'grown rollout': 50,
      'percent and grown rollout': 12.5,
      exposed: 30,
      'even v0': 10,
      'even v1': 10,
      'even v2': 10,
      'weighted v0': 70,
      'weighted v1': 20,
      'weighted v2': 10,
    };
    for (const [what, share] of Object.entries(shares))
      expect(Math.abs((100 * (counts.get(what) ?? 0)) / IDS - share))
        .withContext(what)
        .toBeLessThan(0.5);
    expect([counts.get('moved'), counts.get('weighted v3')]).toEqual([undefined, undefined]);
  }, 120_000);
});
