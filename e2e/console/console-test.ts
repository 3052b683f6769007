import { mergeTests, Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test as cliTest } from '../../projects/cli/test-support/cli-test';
import { startConfigServer } from '../support/config-server';
import { expect, test as demoTest } from '../support/demo-test';
import { DEMO_CONFIG, ROOT } from '../support/paths';
import { demoFiles } from '../support/demo-files';
import { DemoPage } from '../support/demo-page';
import { ConsolePage } from './console-page';
import { RunningConsole, startConsole } from './start-console';

export { expect };

export const DEMO_TEMPLATE: object = JSON.parse(readFileSync(DEMO_CONFIG, 'utf8'));
export const DEMO_KEYS = ['--keys', join(ROOT, 'projects/demo/src/app/config/keys.ts')];
export const FLAT = { checkout: false, size: 10, title: 'Shop' };

/** A project with the folders `prod`, which is the default target, and `staging`. */
interface Project {
  /** Runs a command that writes, and expects it to work. */
  write(...args: string[]): Promise<void>;
  publish(config: object, ...flags: string[]): Promise<void>;
  live(target?: string): Record<string, unknown>;
  start(flags?: readonly string[], env?: NodeJS.ProcessEnv): Promise<RunningConsole>;
  /** Opens a console in a new tab. */
  visit(running: RunningConsole): Promise<ConsolePage>;
  /** Publishes a first version, starts a console and opens it. */
  open(config: object, ...flags: string[]): Promise<ConsolePage>;
  /** Opens the demo on what is live in `prod`. */
  openDemo(): Promise<DemoPage>;
}

/** Collects each request of a page that goes to any other origin than these. */
function watchOrigins(page: Page, own: readonly RunningConsole[], strays: string[]): void {
  page.on('request', (request) => {
    const { origin, protocol } = new URL(request.url());
    if (protocol !== 'data:' && !own.some(({ url }) => url.origin === origin))
      strays.push(request.url());
  });
}

/** Each test also fails on a violation of the content security policy, and on a request that leaves the console. */
export const test = mergeTests(demoTest, cliTest).extend<{ project: Project }>({
  async project({ cli, folder, context, listen, mode }, use) {
    const consoles: RunningConsole[] = [];
    const servers: { stop(): Promise<unknown> }[] = [];
    const strays: string[] = [];
    cli.save({
      'liveconfig.json': { targets: { prod: 'prod', staging: 'staging' }, default: 'prod' },
    });
    await context.addInitScript(() =>
      addEventListener('securitypolicyviolation', ({ violatedDirective, blockedURI }) =>
        console.error(`${violatedDirective} blocked ${blockedURI}`),
      ),
    );
    const project: Project = {
      async write(...args) {
        const { status, stdout, stderr } = await cli.run(...args, '--yes');
        expect(status, stdout + stderr).toBe(0);
      },
      async publish(config, ...flags) {
        cli.save({ 'next.json': config });
        await project.write('publish', 'next.json', ...flags);
      },
      live: (target = 'prod') => JSON.parse(cli.read(`${target}/config.json`)),
      async start(flags = [], env = process.env) {
        const running = await startConsole(folder, flags, env);
        consoles.push(running);
        return running;
      },
      async visit({ url }) {
        const ui = new ConsolePage(await context.newPage());
        watchOrigins(ui.page, consoles, strays);
        await ui.open(url);
        return ui;
      },
      async open(config, ...flags) {
        await project.publish(config);
        return project.visit(await project.start(flags));
      },
      async openDemo() {
        const server = await startConfigServer(join(folder, 'prod/config.json'), []);
        servers.push(server);
        const demo = new DemoPage(
          await context.newPage(),
          await listen(demoFiles(server.url, mode)),
          mode,
        );
        await demo.open();
        await demo.untilListening();
        return demo;
      },
    };
    await use(project);
    await Promise.all([...consoles, ...servers].map((server) => server.stop()));
    expect(strays).toEqual([]);
  },
});
