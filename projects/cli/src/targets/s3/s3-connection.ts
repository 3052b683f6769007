import { AwsV4Signer } from 'aws4fetch';
import { createHash } from 'node:crypto';
import { CommandError } from '../../command';
import { Answer, send } from '../request';
import { AwsCredentials, findCredentials, isFresh } from './aws-credentials';
import { readProfile } from './aws-profile';
import { Attempt, otherRegion, toFailure } from './s3-failure';
import { bucketUrl, findEndpoint, findRegion, S3Settings } from './s3-location';

const DEFAULT_REGION = 'us-east-1';
/** A command starts with a HEAD, so this is how long a silent host holds it up. */
const HEAD_TIMEOUT = 10_000;

export interface S3Request {
  readonly method: 'GET' | 'HEAD' | 'PUT';
  /** What follows the bucket and its slash in the address, encoded. */
  readonly path: string;
  readonly headers?: Record<string, string>;
  readonly body?: Buffer;
}

export interface S3Answer extends Answer {
  /** The error that this answer stands for, if the caller has no use for it. */
  toFailure(action: Attempt['action'], address: string): CommandError;
}

interface Session {
  readonly credentials: AwsCredentials;
  readonly endpoint?: URL;
  readonly region?: string;
}

/** Signs and sends requests to one bucket, with the settings that AWS's tools would use. */
export class S3Connection {
  #session?: Session;
  #opening?: Promise<Session>;
  /** Where the bucket said it is, when no setting names a region. */
  #foundRegion?: string;

  constructor(
    private readonly bucket: string,
    private readonly settings: S3Settings,
  ) {}

  async send(request: S3Request): Promise<S3Answer> {
    const session = await this.#currentSession();
    const region = session.region ?? this.#foundRegion ?? DEFAULT_REGION;
    const answer = await this.#sendTo(region, session, request);
    const right = session.region ? undefined : otherRegion(answer, region);
    // The user may renew refused keys while a console stays open.
    if (answer.status === 400 || answer.status === 403) this.#session = undefined;
    if (!right) return answer;
    this.#foundRegion = right;
    return this.#sendTo(right, session, request);
  }

  async #sendTo(region: string, session: Session, request: S3Request): Promise<S3Answer> {
    const { bucket } = this;
    const { method, path, body } = request;
    const { source, accessKeyId, secretAccessKey, sessionToken } = session.credentials;
    const hash = createHash('sha256').update(body ?? '');
    const { url, headers } = await new AwsV4Signer({
      ...{ accessKeyId, secretAccessKey, sessionToken, region, method },
      service: 's3',
      url: `${bucketUrl(bucket, region, session.endpoint)}/${path}`,
      // With the body's hash signed, the server refuses a body that was cut short or changed.
      headers: { ...request.headers, 'x-amz-content-sha256': hash.digest('hex') },
    }).sign();
    // A compressed answer may have another ETag. Proxies rewrite this header, so it is not signed.
    headers.set('accept-encoding', 'identity');
    const signed = new Request(url, { method, headers, body: body && new Uint8Array(body) });
    const answer = await send(signed, method === 'HEAD' ? HEAD_TIMEOUT : undefined);
    return {
      ...answer,
      toFailure: (action, address) =>
        toFailure(answer, { action, address, bucket, host: url.host, region, source }),
    };
  }

  async #currentSession(): Promise<Session> {
    if (this.#session && isFresh(this.#session.credentials)) return this.#session;
    // Requests side by side share one run of a program that gives credentials.
    this.#opening ??= this.#open().finally(() => (this.#opening = undefined));
    return (this.#session = await this.#opening);
  }

  async #open(): Promise<Session> {
    const { settings } = this;
    const profile = readProfile(settings.profile);
    return {
      endpoint: findEndpoint(settings.endpoint, profile),
      region: findRegion(settings.region, profile),
      credentials: await findCredentials(profile, !!settings.profile),
    };
  }
}
