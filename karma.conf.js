import chrome from 'karma-chrome-launcher';
import jasmine from 'karma-jasmine';
import { writeFileSync } from 'node:fs';
import { findChrome } from './scripts/chrome/find-chrome.mjs';

// Hands the totals to `npm test`, which names the file.
function CountsReporter() {
  this.onRunComplete = (browsers, { success, failed }) => {
    const skipped = browsers.map(({ lastResult }) => lastResult.skipped).reduce((a, b) => a + b, 0);
    writeFileSync(process.env.TEST_REPORT, JSON.stringify({ passed: success, failed, skipped }));
  };
}

export default function (config) {
  process.env.CHROME_BIN = findChrome();
  config.set({
    frameworks: ['jasmine'],
    plugins: [jasmine, chrome, { 'reporter:counts': ['type', CountsReporter] }],
    reporters: process.env.TEST_REPORT ? ['dots', 'counts'] : ['dots'],
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    // Property tests can keep a busy machine's browser silent for longer than the defaults allow.
    browserNoActivityTimeout: 120_000,
    pingTimeout: 60_000,
    browsers: ['Headless'],
    customLaunchers: {
      Headless: {
        base: 'ChromeHeadless',
        flags: [
          '--disable-quic',
          '--disable-background-networking',
          '--disable-component-update',
          '--disable-sync',
          // The launcher's fixed port would clash when two projects are tested at once.
          '--remote-debugging-port=0',
          // Chrome refuses to start its sandbox as root.
          ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
        ],
      },
    },
    client: { jasmine: { failSpecWithNoExpectations: true } },
  });
}
