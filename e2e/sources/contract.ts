import { Page } from '@playwright/test';
import { expect, test as base } from '../support/server-test';
import { Backend, Exchange, Reply } from './backend';
import type { ContractApp, Report } from './contract.page';
import { bundle, openScript } from './source-page';

const TOKEN = 'secret-7f3a9c';
const FETCH_TIMEOUT = 60_000;

declare const app: ContractApp;

/** What the contract needs to know about a source and its backend. */
export interface SourceAdapter {
  /** A module in this folder, and the name of its export that is a `MakeSource`. */
  readonly source: readonly [module: string, name: string];
  /** How the backend words these values. */
  readonly success: (values: Record<string, string>, request: Exchange) => Reply;
  /** How it words an empty config. Default: a success without values. */
  readonly empty?: Reply;
  /** How it answers a request that names the ETag of its config. Without this it has no ETags. */
  readonly notModified?: Reply;
  /** Whether a request names the user, by `id` or by the signal `user`. */
  readonly sendsContext?: boolean;
  /** Runs before the page opens, to answer what the source asks of other services. */
  readonly prepare?: (page: Page, origin: string) => Promise<unknown>;
  /** Where the backend's own client truly differs. */
  readonly differs?: {
    /** Statuses that it retries by itself, so that the fetch stays open until one succeeds. */
    readonly retries?: readonly number[];
    /** It does not pass `Retry-After` on. */
    readonly hidesRetryAfter?: boolean;
    /** It leaves a request open that is no longer wanted. */
    readonly cannotAbort?: boolean;
  };
}

interface Session {
  readonly backend: Backend;
  /** Makes the backend answer with this greeting. */
  readonly publish: (greeting: string) => void;
  readonly fetch: () => Promise<Report>;
  /** Starts a fetch that the backend leaves waiting. */
  readonly stall: () => Promise<{ request: Exchange; report: Promise<Report> }>;
}

/** What every source must do, in a browser, through a client, against a backend on loopback. */
export function sourceContract(title: string, adapter: SourceAdapter): void {
  const { source, success, notModified, differs = {} } = adapter;
  let script: string | undefined;

  // Each test starts with "hello" fetched, and ends with a search for the token.
  const test = base.extend<{ session: Session }>({
    async session({ page, listen }, use) {
      script ??= bundle(`
        import { ContractApp } from './contract.page';
        import { ${source[1]} as make } from './${source[0]}';
        globalThis.launch = (backend) => {
          globalThis.app = new ContractApp(make(backend), ${FETCH_TIMEOUT});
        };`);
      const backend = new Backend();
      const origin = await listen(backend.listener);
      const printed: string[] = [];
      const uncaught: Error[] = [];
      page.on('console', (message) => printed.push(message.text()));
      page.on('pageerror', (error) => uncaught.push(error));
      await page.clock.install();
      await adapter.prepare?.(page, origin);
      await openScript(page, listen, script);
      await page.evaluate(`launch(${JSON.stringify({ origin, token: TOKEN })})`);

      const session: Session = {
        backend,
        fetch: () => page.evaluate(() => app.fetch()),
        publish(greeting) {
          const ETag = `"${greeting}"`;
          backend.answer = (request) => {
            if (!notModified) return success({ greeting }, request);
            const isKnown = request.headers['if-none-match'] === ETag;
            const reply = isKnown ? notModified : success({ greeting }, request);
            return { ...reply, headers: { ETag, ...reply.headers } };
          };
        },
        async stall() {
          let report!: Promise<Report>;
          const request = await new Promise<Exchange>((resolve) => {
            backend.answer = resolve;
            report = session.fetch();
          });
          return { request, report };
        },
      };
      session.publish('hello');
      expect(await session.fetch()).toEqual({ outcome: 'updated', greeting: 'hello' });

      await use(session);

      const { url, headers, body } = backend.requests[0];
      expect(JSON.stringify([url, headers, body])).toContain(TOKEN);
      const traces = [await page.evaluate(() => app.traces()), ...printed].join('\n');
      expect(traces).toContain('hello');
      expect(traces).not.toContain(TOKEN);
      expect(uncaught).toEqual([]);
    },
  });

  async function expectHangUp(request: Exchange): Promise<void> {
    if (!differs.cannotAbort) await expect.poll(request.isAborted).toBe(true);
  }

  /** Skips a short backoff. Racing on could pass the timeout while a real request is under way. */
  async function hurry<T>(page: Page, work: Promise<T>): Promise<T> {
    let isOver = false;
    const result = work.finally(() => (isOver = true));
    for (let step = 0; step < 8 && !isOver; step++) await page.clock.runFor(250);
    return result;
  }

  test.describe(title, () => {
    test('takes new values, knows unchanged ones, and takes an empty config', async ({
      session,
    }) => {
      const { backend, publish, fetch } = session;
      expect(await fetch()).toEqual({ outcome: 'unchanged', greeting: 'hello' });
      expect(backend.requests).toHaveLength(2);
      if (notModified) expect(backend.requests[1].headers['if-none-match']).toBe('"hello"');

      publish('welcome');
      expect(await fetch()).toEqual({ outcome: 'updated', greeting: 'welcome' });

      backend.answer = (request) => adapter.empty ?? success({}, request);
      expect(await fetch()).toEqual({ outcome: 'updated', greeting: 'default' });
    });

    test('keeps its values through errors and garbage, and recovers', async ({ session, page }) => {
      const { backend, publish, fetch } = session;
      const failed = { outcome: 'failed', greeting: 'hello' };
      // Services do quote the credentials that they refuse.
      const body = { error: { message: `Refused ${TOKEN}` }, errorDetails: `Refused ${TOKEN}` };
      for (const status of [401, 404, 500, 503]) {
        if (differs.retries?.includes(status)) {
          backend.answer = () => (publish('hello'), { status, body });
          const before = backend.requests.length;
          expect(await hurry(page, fetch())).toEqual({ outcome: 'unchanged', greeting: 'hello' });
          expect(backend.requests).toHaveLength(before + 2);
        } else {
          backend.answer = () => ({ status, body });
          expect(await fetch()).toMatchObject({ ...failed, code: 'http-status', status });
        }
      }
      for (const garbage of ['<!doctype html><title>Sign in</title>', '{"greeting": "cut o', '']) {
        backend.answer = () => ({ body: garbage });
        const code = expect.stringMatching(/^invalid-/);
        expect(await fetch(), garbage).toMatchObject({ ...failed, code });
      }
      backend.answer = ({ response }) => void response.destroy();
      expect(await fetch()).toMatchObject({ ...failed, code: 'network' });

      publish('welcome');
      expect(await fetch()).toEqual({ outcome: 'updated', greeting: 'welcome' });
    });

    test('waits after a 429', async ({ session, page }) => {
      const { backend, publish, fetch } = session;
      backend.answer = () => (
        publish('welcome'),
        { status: 429, headers: { 'Retry-After': '600' } }
      );
      if (differs.retries?.includes(429)) {
        expect(await hurry(page, fetch())).toEqual({ outcome: 'updated', greeting: 'welcome' });
      } else {
        const report = await fetch();
        expect(report).toMatchObject({ outcome: 'failed', greeting: 'hello', status: 429 });
        if (!differs.hidesRetryAfter) {
          expect(report.retryAfter).toBe(600_000);
          await page.clock.fastForward(500_000);
          expect(await fetch()).toEqual({ outcome: 'throttled', greeting: 'hello' });
        }
        expect(backend.requests).toHaveLength(2);
        await page.clock.fastForward(100_000);
        await expect.poll(() => page.evaluate(() => app.greetings.at(-1))).toBe('welcome');
      }
      expect(backend.requests).toHaveLength(3);
    });

    test('hangs up at the timeout, and when the client is destroyed', async ({ session, page }) => {
      const slow = await session.stall();
      await page.clock.fastForward(FETCH_TIMEOUT);
      expect(await slow.report).toMatchObject({ code: 'timeout', greeting: 'hello' });
      await expectHangUp(slow.request);
      slow.request.response.destroy();

      const unwanted = await session.stall();
      await page.evaluate(() => app.client.destroy());
      expect(await unwanted.report).toMatchObject({ code: 'destroyed', greeting: 'hello' });
      await expectHangUp(unwanted.request);
    });

    test('drops the answer for a context that changed mid-flight', async ({ session, page }) => {
      const { backend, publish, fetch, stall } = session;
      const { request, report } = await stall();
      publish('welcome');
      const signedIn = page.evaluate(() => app.signIn('second-user'));
      // The page runs these in order, so the context has changed when the late answer goes out.
      await page.evaluate(() => undefined);
      await expectHangUp(request);
      request.reply(success({ greeting: 'late' }, request));

      expect(await signedIn).toEqual({ outcome: 'updated', greeting: 'welcome' });
      expect(await report).toEqual(await signedIn);
      if (adapter.sendsContext) {
        const { url, body } = backend.requests[2];
        expect(url + body).toContain('second-user');
        expect(url + body).not.toContain('first-user');
      }
      expect(await fetch()).toEqual({ outcome: 'unchanged', greeting: 'welcome' });
      expect(await page.evaluate(() => app.greetings)).not.toContain('late');
    });
  });
}
