import jasmine from 'karma-jasmine';
import chrome from 'karma-chrome-launcher';

export default function (config) {
  config.set({
    frameworks: ['jasmine'],
    plugins: [jasmine, chrome],
    reporters: ['dots'],
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    browsers: ['Headless'],
    customLaunchers: {
      Headless: {
        base: 'ChromeHeadless',
        flags: [
          '--disable-quic',
          '--disable-background-networking',
          '--disable-component-update',
          '--disable-sync',
          // Chrome refuses to start its sandbox as root.
          ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
        ],
      },
    },
    client: { jasmine: { failSpecWithNoExpectations: true } },
  });
}
