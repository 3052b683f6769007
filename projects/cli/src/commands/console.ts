import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { findAuthor } from '../changes/find-author';
import { CHECK_HELP, CHECK_OPTIONS, loadChecks } from '../check/check-config';
import { Command } from '../command';
import { toCalls } from '../console/calls';
import { admitOwnPage } from '../console/guard';
import { consoleRoutes } from '../console/routes';
import { toTargetInfo, Workspace } from '../console/workspace';
import { readSamples } from '../input/read-context';
import { parseCommand } from '../parse-arguments';
import { readProject } from '../project';
import { HttpError } from '../server/route';
import { startServer, toPort, untilStopped } from '../server/start-server';
import { webhookOf, WriteOptions } from './run-write';
import { chooseTarget, Chosen, TARGET_HELP, TARGET_OPTIONS } from './target-options';

const OPTIONS = {
  ...TARGET_OPTIONS,
  port: { type: 'string', short: 'p', default: '0' },
  'no-open': { type: 'boolean' },
  samples: { type: 'string' },
  author: { type: 'string' },
  webhook: { type: 'string' },
  ...CHECK_OPTIONS,
} as const;

const PAGE_FOLDER = fileURLToPath(new URL('../console/browser', import.meta.url));
const QUIET = { log: (): void => undefined, error: console.error };

function openBrowser(address: string): void {
  const programs: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [program, ...args] = programs[process.platform] ?? ['xdg-open'];
  spawn(program, [...args, address], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('No browser could be started. Open the address yourself.'))
    .unref();
}

const infoOf = ({ name, target, options }: Chosen<WriteOptions>): Workspace['info'] =>
  toTargetInfo(name, target.address, options.endpoint);

async function toWorkspace(chosen: Chosen<WriteOptions>, given: WriteOptions): Promise<Workspace> {
  const { target, options } = chosen;
  const author = options.author || findAuthor();
  return new Workspace(infoOf(chosen), {
    writer: { target, checks: await loadChecks(options), author, as: options.as },
    webhook: webhookOf(given, options),
    samples: options.samples === undefined ? undefined : await readSamples(options.samples),
  });
}

/** `liveconfig console --to TARGET`. */
export const consoleCommand: Command = {
  name: 'console',
  summary: 'See, change, preview and undo the live config in a browser',
  help: `Usage: liveconfig console --to TARGET [options]

Serves the console on this machine, prints its address and opens it. Ctrl-C stops it.

Options:
${TARGET_HELP}
  -p, --port PORT         The port (default: 0, which takes any free one)
      --no-open           Only print the address
      --samples FILE      Contexts of typical users, for the share that a value reaches
      --author NAME       Who publishes (default: LIVECONFIG_AUTHOR, or your name in git)
      --webhook URL       Post each change there (default: LIVECONFIG_WEBHOOK)
${CHECK_HELP}
  -h, --help              Show this text`,

  async run(args) {
    const usage = 'Name the target with --to, as in "liveconfig console --to prod".';
    const { values } = parseCommand(args, OPTIONS, [0, usage]);
    const port = toPort(values.port);
    const first = await chooseTarget(values);
    const names = [...(await readProject()).targets.keys()].filter((name) => name !== first.name);
    // Where a target is comes from the project alone, but what is known of the app holds for all.
    const { endpoint: _endpoint, region: _region, profile: _profile, ...common } = values;
    const all = [first, ...(await Promise.all(names.map((to) => chooseTarget({ ...common, to }))))];

    const opened = new Map<string, Promise<Workspace>>();
    const open = (name: string): Promise<Workspace> => {
      const chosen = all.find((candidate) => candidate.name === name);
      if (!chosen) throw new HttpError(404, 'There is no such target.');
      const workspace = opened.get(name) ?? toWorkspace(chosen, values);
      opened.set(name, workspace);
      // Its keys file or its samples may be mended meanwhile.
      workspace.catch(() => opened.delete(name));
      return workspace;
    };
    // A wrong keys file or a missing credential is better told here than in the page.
    await (await open(first.name)).refresh();

    const token = randomBytes(24).toString('base64url');
    const routes = consoleRoutes(PAGE_FOLDER, toCalls(all.map(infoOf), open), token);
    const server = await startServer({ port, routes, admit: admitOwnPage, log: QUIET });
    const stopped = untilStopped();
    const address = `${server.origin}/?token=${token}`;
    process.stdout.write(`${address}\n`);
    if (!values['no-open']) openBrowser(address);

    await stopped;
    server.close();
    return undefined;
  },
};
