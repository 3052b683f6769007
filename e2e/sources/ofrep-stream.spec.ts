import { Page } from '@playwright/test';
import { expect, test } from '../support/server-test';
import { Backend, Exchange } from './backend';
import { bundle, openScript } from './source-page';

/** A headless browser keeps every page in sight. */
function setHidden(page: Page, value: boolean): Promise<void> {
  return page.evaluate((value) => {
    Object.defineProperty(document, 'hidden', { value, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  }, value);
}

test('one OFREP stream serves two tabs, and rests only while both are hidden', async ({
  context,
  page,
  listen,
}) => {
  const backend = new Backend();
  const streams: Exchange[] = [];
  const eventStreams = [
    { type: 'sse', endpoint: { requestUri: '/events' }, inactivityDelaySec: 60 },
  ];
  let size = 1;
  backend.answer = (request) => {
    if (request.url !== '/events') {
      return { body: { flags: [{ key: 'size', value: size }], eventStreams } };
    }
    streams.push(request);
    return void request.response
      .writeHead(200, { 'Content-Type': 'text/event-stream' })
      .write(':\n');
  };
  const origin = await listen(backend.listener);
  const script = bundle(`import { launch } from './ofrep-stream.page'; launch('${origin}');`);
  await context.clock.install();
  await openScript(page, listen, script);
  await expect(page).toHaveTitle('open 1');
  const second = await context.newPage();
  await second.goto(page.url());
  await expect(second).toHaveTitle('standby 1');

  /** Passes the delay, and then the time in which other tabs may answer. */
  async function passDelay(): Promise<void> {
    await context.clock.fastForward(60_000);
    for (let step = 0; step < 10; step++) await context.clock.runFor(200);
  }

  await setHidden(page, true);
  await passDelay();
  size = 2;
  streams[0].response.write('data: {"type":"refetchEvaluation","etag":"two"}\n\n');
  await expect(second).toHaveTitle('standby 2');
  expect(backend.requests.at(-1)?.url).toBe('/ofrep/v1/evaluate/flags?flagConfigEtag=two');
  expect(streams).toHaveLength(1);

  await setHidden(second, true);
  await passDelay();
  await expect(page).toHaveTitle('closed 2');
  await expect.poll(streams[0].isAborted).toBe(true);

  size = 3;
  await setHidden(second, false);
  await expect(second).toHaveTitle('standby 3');
  await expect(page).toHaveTitle('open 3');
});

for (const isRedirected of [false, true]) {
  const place = isRedirected ? 'but not where it redirects to' : 'which needs it';
  test(`the key goes to a stream on the service's origin, ${place}`, async ({ page, listen }) => {
    const [service, push] = [new Backend(), new Backend()];
    const open = ({ response }: Exchange): void =>
      void response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write(':\n');
    push.answer = open;
    const Location = await listen(push.listener);
    service.answer = (request) => {
      if (request.url === '/events' && isRedirected) return { status: 307, headers: { Location } };
      if (request.headers['x-api-key'] !== 'key') return { status: 401 };
      if (request.url === '/events') return open(request);
      const eventStreams = [{ type: 'sse', endpoint: { requestUri: '/events' } }];
      return { body: { flags: [{ key: 'size', value: 1 }], eventStreams } };
    };
    const origin = await listen(service.listener);
    const script = bundle(`import { launch } from './ofrep-stream.page'; launch('${origin}');`);
    await openScript(page, listen, script);
    await expect(page).toHaveTitle('open 1');
    const keys = push.requests.map(({ headers }) => headers['x-api-key']);
    expect(keys).toEqual(isRedirected ? [undefined] : []);
  });
}
