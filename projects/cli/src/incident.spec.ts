import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../../e2e/support/paths';
import { expect, test } from '../test-support/live-test';

const page = readFileSync(join(ROOT, 'docs/incident.md'), 'utf8');
const commands = [...page.matchAll(/^npx liveconfig (.*)/gm)].map(([, line]) =>
  [...line.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word),
);

const FIRST = {
  'a flat file': { new_checkout: true },
  'a template': {
    conditions: [{ name: 'all', expression: 'true' }],
    parameters: { new_checkout: { conditionalValues: { all: { value: 'true' } } } },
  },
};

for (const [kind, first] of Object.entries(FIRST)) {
  test(`the commands of "In an incident" do what it says, on ${kind}`, async ({ cli, live }) => {
    await live.start(first);
    cli.save({ 'liveconfig.json': { targets: { prod: 'out' } } });
    const states: string[] = [];

    for (const args of commands) {
      const isRead = ['get', 'versions'].includes(args[0]);
      const { status, stderr } = await cli.run(...args, ...(isRead ? [] : ['--yes']));
      expect([status, stderr]).toEqual([0, '']);
      if (isRead) continue;
      const user = '{"appVersion":"2.1.0"}';
      const { json } = await cli.run('preview', 'out/config.json', '-c', user, '--json');
      states.push(`${args[0]}: ${json.values.new_checkout}, ${json.gate.kind}`);
    }

    expect(states).toEqual([
      'set: false, idle',
      'maintenance: false, maintenance',
      'maintenance: false, upToDate',
      'require-version: false, forceUpdate',
      'rollback: false, upToDate',
      'rollback: true, idle',
    ]);
  });
}
