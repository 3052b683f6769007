import { Page } from '@playwright/test';
import { createHash } from 'node:crypto';
import { Backend, Exchange, Reply } from './backend';

const INSTALLATIONS = 'https://firebaseinstallations.googleapis.com/v1/projects/shop/installations';

export type Signals = Record<string, string>;

/**
 * Answers the Installations calls inside the browser, since the SDK cannot be given another address
 * for them. Any other request that is not for loopback is refused, and listed in the result.
 */
export async function answerInstallations(
  page: Page,
  refusal: () => Reply | undefined = () => undefined,
): Promise<string[]> {
  const strays: string[] = [];
  const authToken = { token: 'secret-installation-token', expiresIn: '604800s' };
  await page.route(
    ({ hostname }) => hostname !== '127.0.0.1',
    (route, request) => {
      const url = request.url();
      const isRenewal = url.startsWith(INSTALLATIONS) && url.endsWith('/authTokens:generate');
      if (url !== INSTALLATIONS && !isRenewal) return (strays.push(url), route.abort());
      const { fid } = request.postDataJSON();
      const { status, body } = refusal() ?? {
        body: isRenewal ? authToken : { fid, authToken, refreshToken: 'secret-refresh-token' },
      };
      return route.fulfill({ status, json: body, headers: { 'Access-Control-Allow-Origin': '*' } });
    },
  );
  return strays;
}

/** Remote Config's fetch endpoint and its stream of invalidations. */
export class FirebaseBackend {
  readonly #backend = new Backend();
  readonly listener = this.#backend.listener;
  readonly fetches: Exchange[] = [];
  readonly streams: Exchange[] = [];
  version = 1;
  entries: (signals: Signals) => Signals = ({ id }) => ({ greeting: `hello ${id}` });
  /** More fields of an answer. */
  extras: object = {};
  /** Returning nothing leaves a request waiting. */
  onFetch: (request: Exchange) => Reply | void = (request) => this.evaluate(request);
  onStream: (request: Exchange) => Reply | void = () => undefined;
  onInstall: () => Reply | undefined = () => undefined;

  constructor() {
    this.#backend.answer = (request) => {
      const method = /^\/v1\/projects\/shop\/namespaces\/firebase:(\w+)\?key=/.exec(request.url);
      if (method?.[1] === 'fetch') return (this.fetches.push(request), this.onFetch(request));
      if (method?.[1] !== 'streamFetchInvalidations') return { status: 404 };
      this.streams.push(request);
      return this.onStream(request);
    };
  }

  /** The streams that neither side has ended. */
  openStreams(): Exchange[] {
    return this.streams.filter(({ response }) => !response.destroyed && !response.writableEnded);
  }

  lastSignals(): Signals {
    return JSON.parse(this.fetches.at(-1)!.body).custom_signals;
  }

  evaluate(request: Exchange): Reply {
    const entries = this.entries(JSON.parse(request.body).custom_signals ?? {});
    const templateVersion = String(this.version);
    const hash = createHash('sha1').update(JSON.stringify([entries, templateVersion]));
    const ETag = `etag-shop-firebase-fetch-${hash.digest().readInt32BE()}`;
    const body =
      request.headers['if-none-match'] === ETag
        ? { state: 'NO_CHANGE', templateVersion }
        : { state: 'UPDATE', templateVersion, entries, ...this.extras };
    return { headers: { ETag }, body };
  }

  /** Makes a new version, and returns the frame that announces it. */
  publish(greeting: string): object {
    this.entries = () => ({ greeting });
    return { latestTemplateVersionNumber: String(++this.version) };
  }

  /** Writes one chunk of the stream, which is a JSON array that stays open. */
  send(...frames: object[]): void {
    const { response } = this.streams.at(-1)!;
    const text = frames.map((frame) => `${JSON.stringify(frame, null, 2)}\n`).join(',\r\n');
    response.write((response.headersSent ? ',\r\n' : '[') + text);
  }
}
