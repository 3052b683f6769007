import { awsEnvironment } from '../../projects/cli/test-support/aws-user';
import { expect, test as base } from '../../projects/cli/test-support/cli-test';
import { CliOptions, CliRun, startCli } from '../support/run-cli';
import { installTools } from './install-tools';
import { relayTo, Rule } from './relay';
import { Seaweed, startSeaweed } from './start-seaweed';

export { expect };

/** A prefix in a bucket of the test's own. */
export interface Site {
  /** The bucket and the prefix. */
  readonly path: string;
  /** The admin's environment, with the AWS CLI on its PATH. */
  readonly env: NodeJS.ProcessEnv;
  /** Runs the command on the prefix, with `--json`. The options' `env` is laid over the admin's. */
  run(args: string[], options?: CliOptions): Promise<CliRun>;
  /** Publishes these values, and expects that to work. */
  publish(values: object): Promise<void>;
  /** Runs `set`, with its requests under a rule if there is one. */
  set(name: string, value: string, rule?: Rule, options?: CliOptions): Promise<CliRun>;
  /** The content of an object, by default the live config. */
  read(file?: string): Promise<unknown>;
  /** Expects that `versions` finds no problem, and resolves to the numbers. */
  numbers(): Promise<number[]>;
}

export const test = base.extend<{ site: Site }, { seaweed: Seaweed }>({
  seaweed: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
    async ({}, use) => {
      const seaweed = await startSeaweed();
      await use(seaweed);
      await seaweed.stop();
    },
    { scope: 'worker', timeout: 10 * 60_000 },
  ],

  async site({ seaweed, folder, cli, listen }, use) {
    const path = `${await seaweed.createBucket()}/prod`;
    const env = { ...awsEnvironment(folder, seaweed.endpoint, installTools()), ...seaweed.admin };
    const run: Site['run'] = (args, options) =>
      startCli(folder, [...args, '--to', `s3://${path}`, '--json'], [], {
        ...options,
        env: { ...env, ...options?.env },
      });
    await use({
      path,
      env,
      run,
      async publish(values) {
        cli.save({ 'config.json': values });
        expect((await run(['publish', 'config.json'])).json).toMatchObject({ ok: true });
      },
      async set(name, value, rule, options) {
        const endpoint = rule ? await listen(relayTo(seaweed.endpoint, rule)) : seaweed.endpoint;
        return run(['set', name, value, '--yes', '--endpoint', endpoint], options);
      },
      read: async (file = 'config.json') => (await seaweed.fetch(`${path}/${file}`)).json(),
      async numbers() {
        const { json, status } = await run(['versions']);
        expect(status, json.problem ?? json.error).toBe(0);
        return json.versions.map(({ version }: { version: number }) => version);
      },
    });
  },
});
