// Gives the framework-free entry points input of a chosen size, and says what they made of it.
import { createConfigClient, httpSource, integerKey, sseChannel } from 'ngx-liveconfig/core';
import { compileTemplate } from 'ngx-liveconfig/targeting';
import { lastValueFrom, Subscription, VirtualTimeScheduler } from 'rxjs';
import { ANSWERS } from '../inputs/samples.mjs';
import { expect, expectClearError } from './expect.mjs';
import { SOURCES } from './sources.mjs';

export { compareVersions, decideUpdate } from 'ngx-liveconfig/core';

const size = integerKey('size', 1);
const logger = { warn: () => undefined };

/** The most memory that the process has held, in MiB. The heap cap does not cover buffers. */
export const peakMemory = () => Math.round(process.resourceUsage().maxRSS / 1024);

/** Fetches a good answer and then the other. Gives `updated`, or the code of the error. */
async function afterGoodAnswer(source, fetch) {
  const client = createConfigClient({ source, fetch, logger, fetchTimeout: 60_000 });
  try {
    await client.start();
    const good = client.get(size);
    expect(good !== size.defaultValue, 'The good answer was not read.');
    const { outcome, error } = await client.fetch({ force: true });
    if (!error) return outcome;
    expectClearError(error);
    expect(client.get(size) === good, 'The old values are gone.');
    return error.code;
  } finally {
    client.destroy();
  }
}

export function download(kind, url) {
  let requests = 0;
  return afterGoodAnswer(SOURCES[kind](url), async (address, init) =>
    requests++ ? fetch(address, init) : Response.json(ANSWERS[kind]),
  );
}

export function fromOwnSource(text) {
  let requests = 0;
  return afterGoodAnswer({
    fetch: () => (requests++ ? JSON.parse(text) : { values: { size: 20 } }),
  });
}

/** Gives `cached`, or the code of the issue. */
export async function fromStorage(values) {
  const name = 'liveconfig:app:default:config';
  const data = `{"sync":{"at":1,"context":0},"earlier":{},"fetched":{"receivedAt":1,"values":${values}}}`;
  const record = `{"format":1,"name":"${name}","revision":1,"data":${data}}`;
  let code;
  const client = createConfigClient({
    source: httpSource('/unused'),
    loadMode: 'local-only',
    storage: { getItem: (item) => (item === name ? record : null), setItem() {}, removeItem() {} },
    logger: { warn: (_, { error }) => (code = error.code) },
  });
  const { origin } = await client.start();
  client.destroy();
  return code ?? origin;
}

/** The errors of a template, and its value of `p`. */
export async function template(text) {
  const { issues, resolve } = await compileTemplate(text);
  const errors = issues.filter(({ severity }) => severity === 'error');
  const { values } = resolve({ id: 'ada', platform: 'web', appVersion: '2', signals: { s: 'a' } });
  return { value: values.p, error: errors[0]?.message };
}

/** The length of each message's data, once the stream has ended. */
export async function streamLengths(url) {
  const lengths = [];
  const channel = sseChannel(url, { filter: ({ data }) => lengths.push(data.length) });
  await lastValueFrom(channel.connect({ context: { id: '' }, after: () => Subscription.EMPTY }));
  return lengths;
}

/** The seconds for which a `Retry-After` header keeps the client away. */
export async function pauseAfter(header) {
  const scheduler = new VirtualTimeScheduler();
  const times = [];
  const fetch = async () => new Response('', { status: 429, headers: { 'retry-after': header } });
  // Headers are made as a request starts. By the time of `fetch`, `flush()` has run later timers too.
  const headers = () => {
    times.push(scheduler.now());
    return {};
  };
  const source = httpSource('/config', { headers });
  const client = createConfigClient({ source, fetch, scheduler, logger });
  await client.start();
  scheduler.flush();
  await client.fetch();
  client.destroy();
  return times[1] / 1000;
}
