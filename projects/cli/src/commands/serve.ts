import { flagList } from 'ngx-liveconfig/core';
import { Command, CommandError, MISUSE } from '../command';
import { AS_OPTION, toKind } from '../input/read-config';
import { parseArguments } from '../parse-arguments';
import { configRoute } from '../server/config-route';
import { eventsRoute } from '../server/events-route';
import { preferencesRoute } from '../server/preferences-route';
import { openServedConfig } from '../server/served-config';
import { startServer, toPort, untilStopped } from '../server/start-server';
import { withProject } from './target-options';

const DEFAULT_PORT = '4280';
const CONFIG_PATH = '/config.json';
const EVENTS_PATH = '/events';
const PREFERENCES_PATH = '/preferences';

/** `liveconfig serve FILE`. */
export const serve: Command = {
  name: 'serve',
  summary: 'Serve a config file on this machine, for development',
  help: `Usage: liveconfig serve FILE [options]

Serves a file as plain JSON at http://127.0.0.1:PORT${CONFIG_PATH}, picks up each save,
and announces it as a server-sent event at ${EVENTS_PATH}. Users' preferences are
at ${PREFERENCES_PATH}/USER.

Options:
  -p, --port PORT     The port; 0 takes any free one (default: ${DEFAULT_PORT})
      --allow-writes  Let PUT replace the config, DELETE reset it, and PATCH
                      set a preference, all in memory
      --as flag-list  Take the file as flagList does, so that it may be an array
  -h, --help          Show this text`,

  async run(args) {
    const { values, positionals } = parseArguments({
      args,
      allowPositionals: true,
      options: {
        port: { type: 'string', short: 'p', default: DEFAULT_PORT },
        'allow-writes': { type: 'boolean', default: false },
        ...AS_OPTION,
      },
    });
    if (positionals.length !== 1) {
      throw new CommandError(MISUSE, 'Name one file, as in "liveconfig serve config.json".');
    }
    const [file] = positionals;
    const port = toPort(values.port);
    const allowWrites = values['allow-writes'];

    const { as } = await withProject(values);
    const pick = toKind(as) === 'flag-list' ? flagList : undefined;
    const config = await openServedConfig(file, console, pick);
    const routes = new Map([
      [CONFIG_PATH, configRoute(config, { allowWrites })],
      [EVENTS_PATH, eventsRoute(config.revision$)],
      [`${PREFERENCES_PATH}/*`, preferencesRoute({ allowWrites })],
    ]);
    const server = await startServer({ port, routes, log: console });
    const stopped = untilStopped();
    const mode = allowWrites ? 'writes stay in memory' : 'read-only';
    console.log(`Serving ${file} at ${server.origin}${CONFIG_PATH} (${mode})`);
    console.log(`Changes are pushed at ${server.origin}${EVENTS_PATH}`);

    await stopped;
    config.close();
    server.close();
    return undefined;
  },
};
