import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { Builder, WebDriver } from 'selenium-webdriver';
import { expect } from '../support/server-test';
import { pathOf, Program, Programs } from './programs';

/** A browser, which starts in two ways. */
export interface Engine {
  /** Starts it under its W3C WebDriver server, with nothing stored. */
  drive(): Promise<WebDriver>;
  /**
   * Opens a page as a user would, on the profile of the last such launch. Only this reaches the
   * disk in WebKit, where a driven session is always a private one.
   */
  launch(url: string, window: 'normal' | 'private'): Promise<Program>;
}

function connect(url: string, capabilities: object): Promise<WebDriver> {
  return new Builder()
    .disableEnvironmentOverrides()
    .usingServer(url)
    .withCapabilities(capabilities)
    .build();
}

function firefox(programs: Programs): Engine {
  const file = new URL('firefox-preferences.json', import.meta.url);
  const prefs: Record<string, unknown> = JSON.parse(readFileSync(file, 'utf8'));
  return {
    async drive() {
      const server = programs.start('geckodriver', ['--port=0', '--websocket-port=0']);
      const [address] = /127\.0\.0\.1:\d+/.exec(await server.firstLine())!;
      return connect(`http://${address}`, {
        browserName: 'firefox',
        'moz:firefoxOptions': { binary: pathOf('firefox-esr'), args: ['-headless'], prefs },
      });
    },
    async launch(url, window) {
      const profile = join(programs.home, 'profile');
      const lines = Object.entries(prefs).map(
        ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
      );
      mkdirSync(profile, { recursive: true });
      writeFileSync(join(profile, 'user.js'), lines.join(''));
      const open = window === 'private' ? '-private-window' : '-new-window';
      return programs.start('firefox-esr', ['-headless', '-profile', profile, open, url]);
    },
  };
}

/** WebKitWebDriver cannot pick one itself. */
async function freePort(): Promise<number> {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

async function webkit(programs: Programs): Promise<Engine> {
  const screen = programs.start('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-noreset']);
  const env = {
    DISPLAY: `:${await screen.firstLine()}`,
    // Otherwise a machine with only loopback counts as offline.
    GIO_USE_NETWORK_MONITOR: 'base',
    WEBKIT_DISABLE_COMPOSITING_MODE: '1',
  };
  return {
    async drive() {
      const port = await freePort();
      const url = `http://127.0.0.1:${port}`;
      programs.start('WebKitWebDriver', ['--host=127.0.0.1', `--port=${port}`], env);
      await expect(() => fetch(`${url}/status`)).toPass({ timeout: 60_000 });
      return connect(url, {
        browserName: 'MiniBrowser',
        'webkitgtk:browserOptions': { binary: pathOf('MiniBrowser'), args: ['--automation'] },
      });
    },
    async launch(url, window) {
      return programs.start('MiniBrowser', window === 'private' ? ['--private', url] : [url], env);
    },
  };
}

export const engines = { firefox, webkit };
