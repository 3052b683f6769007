/** Where the config is served. index.html names it, so one build runs against any server. */
export const CONFIG_URL =
  document.querySelector<HTMLMetaElement>('meta[name="config-url"]')?.content ?? '/config.json';

/** Where `liveconfig serve` announces changes. */
export const EVENTS_URL = CONFIG_URL.replace(/[^/]*$/, 'events');

/** Where `liveconfig serve` keeps each shopper's preferences. */
export const PREFERENCES_URL = CONFIG_URL.replace(/[^/]*$/, 'preferences');
