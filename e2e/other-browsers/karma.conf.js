import firefox from 'karma-firefox-launcher';
import { join } from 'node:path';
import configureForChrome from '../../karma.conf.js';
import { readJson, root } from '../../scripts/workspace.mjs';

const folder = join(root, 'e2e/other-browsers');

// A framework, because Angular's builder replaces the option `files`.
function addReadyBodies(files) {
  const pattern = join(folder, 'ready-bodies.page.js');
  files.unshift({ pattern, included: true, served: true, watched: false });
}
addReadyBodies.$inject = ['config.files'];

export default function (config) {
  configureForChrome(config);
  config.set({
    frameworks: [...config.frameworks, 'ready-bodies'],
    plugins: [
      ...config.plugins,
      firefox,
      { 'framework:ready-bodies': ['factory', addReadyBodies] },
    ],
    // Property tests take several times as long as in Chromium, and the page is silent meanwhile.
    client: { jasmine: { timeoutInterval: 120_000 } },
    browserNoActivityTimeout: 600_000,
    pingTimeout: 600_000,
    captureTimeout: 180_000,
    browsers: ['QuietFirefox'],
    customLaunchers: {
      QuietFirefox: {
        // FirefoxHeadless would also open a debugger on a fixed port.
        base: 'Firefox',
        command: 'firefox-esr',
        flags: ['-headless'],
        prefs: {
          ...readJson(folder, 'firefox-preferences.json'),
          // Makes the focus independent of a window manager.
          'focusmanager.testmode': true,
          'dom.max_script_run_time': 0,
        },
      },
    },
  });
}
