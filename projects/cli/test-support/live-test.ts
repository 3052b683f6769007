import { CliRun } from '../../../e2e/support/run-cli';
import { expect, test as base } from './cli-test';

export { expect, TEMPLATE } from './cli-test';

interface Live {
  /** Publishes a first version to the folder `out`. */
  start(content: string | object, ...args: string[]): Promise<void>;
  /** Runs a command on `out` with `--yes`. */
  try(...args: string[]): Promise<CliRun>;
  /** The same, and expects it to succeed. */
  edit(...args: string[]): Promise<CliRun>;
  text(): string;
  json(): ReturnType<typeof JSON.parse>;
}

export const test = base.extend<{ live: Live }>({
  async live({ cli }, use) {
    const live: Live = {
      async start(content, ...args) {
        cli.save({ first: content });
        await live.edit('publish', 'first', ...args);
      },
      try: (...args) => cli.run(...args, '--to', 'out', '--yes'),
      async edit(...args) {
        const run = await live.try(...args);
        expect(run.status, run.stderr).toBe(0);
        return run;
      },
      text: () => cli.read('out/config.json'),
      json: () => JSON.parse(live.text()),
    };
    await use(live);
  },
});

export const refusal = (status: number, text: string) => ({
  status,
  stderr: expect.stringContaining(text),
});
