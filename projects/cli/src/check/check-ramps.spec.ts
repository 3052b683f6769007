import { expect, test } from '../../test-support/cli-test';

const AT = '2090-01-01T10:00:00.000Z';
const flag = (ramp: unknown): object => ({ enabled: true, rollout_percentage: 5, ramp });

test('check and types take a ramp for a flag', async ({ cli }) => {
  cli.save({ c: { search: flag([{ at: AT, percentage: 100 }]) } });
  expect((await cli.run('check', 'c', '--json')).json.findings).toEqual([]);
  expect((await cli.run('types', 'c')).stdout).toContain("search: booleanKey('search', false),");
});

test('check finds a malformed ramp without the keys, and leaves other data alone', async ({
  cli,
}) => {
  const bad = flag([{ at: 'tomorrow', percentage: 10 }]);
  cli.save({
    c: { a: bad, b: { c: bad }, d: JSON.stringify(bad), fan: { enabled: true, ramp: [1, 2] } },
  });
  const { json } = await cli.run('check', 'c', '--json');
  expect(json.ok).toBe(false);
  expect(json.findings.map(({ message }: { message: string }) => message)).toEqual(
    ['a', 'b.c', 'd'].map(
      (name) =>
        `The ramp of "${name}" cannot be read: expected an "at" like "2030-01-31T10:00Z" in each step of "ramp".`,
    ),
  );
});

test('check warns of a step that would lower the share', async ({ cli }) => {
  cli.save({ c: { search: flag([{ at: AT, percentage: 2 }]) } });
  expect((await cli.run('check', 'c', '--json')).json).toMatchObject({
    ok: true,
    findings: [{ code: 'falling-ramp', message: expect.stringContaining('2% after 5%') }],
  });
});
