import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { CommandError, MISUSE } from '../../command';
import { Unreachable } from '../request';
import { S3Answer, S3Connection, S3Request } from './s3-connection';
import { codeOf, elementsOf } from './s3-failure';
import { parseLocation, S3Location, S3Settings } from './s3-location';

/** The pause before each try of a request. */
const PAUSES = [0, 100, 500];
/** A request that took this long to fail is not tried again. */
const PATIENCE = 5000;
const WRITE_ID = 'x-amz-meta-liveconfig-write';
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export interface StoredObject {
  readonly etag: string;
  readonly headers: Headers;
  /** Empty after {@link S3Objects.head}. */
  readonly bytes: Buffer;
}

export interface Write {
  readonly body: Buffer;
  /** The ETag of the object to replace. Without one, there must be no object. */
  readonly replaces?: string;
  readonly headers?: Record<string, string>;
}

/** A write got no clear answer, and may have been made or may still be. */
export class UnconfirmedWrite extends CommandError {
  constructor(cause: CommandError) {
    super(MISUSE, cause.message);
  }
}

const isServerFault = (status: number): boolean => status >= 500 && status !== 501;
const isPassing = (status: number): boolean => isServerFault(status) || status === 429;
const isAbsent = (answer: S3Answer): boolean =>
  answer.status === 404 && codeOf(answer) === 'NoSuchKey';

const encode = (text: string): string =>
  encodeURIComponent(text).replace(/[!'()*]/g, (char) => `%${char.charCodeAt(0).toString(16)}`);

function decodeEntities(text: string): string {
  return text.replace(/&(?:#(\d{1,5})|(\w+));/g, (entity, code: string, name: string) =>
    code ? String.fromCharCode(+code) : (ENTITIES[name] ?? entity),
  );
}

/** The JSON objects under a prefix of a bucket. Every write has a condition. */
export class S3Objects {
  readonly #location: S3Location;
  readonly #connection: S3Connection;
  readonly #cacheControl: string;

  constructor(settings: S3Settings) {
    this.#location = parseLocation(settings.to);
    this.#connection = new S3Connection(this.#location.bucket, settings);
    this.#cacheControl = settings.cacheControl?.trim() || 'no-cache';
    if (/[^ -~]/.test(this.#cacheControl)) {
      throw new CommandError(MISUSE, 'Give Cache-Control as one line, such as "max-age=30".');
    }
  }

  addressOf(path: string): string {
    return `s3://${this.#location.bucket}/${this.#location.prefix}${path}`;
  }

  async get(path: string): Promise<StoredObject | undefined> {
    const answer = await this.#read('GET', this.#keyOf(path));
    return isAbsent(answer) ? undefined : this.#toObject(answer, path);
  }

  async head(path: string): Promise<StoredObject | undefined> {
    const answer = await this.#read('HEAD', this.#keyOf(path));
    if (answer.status === 404) return undefined;
    // Only a body says why a request was refused.
    return answer.status === 200 ? this.#toObject(answer, path) : this.get(path);
  }

  /** The names of the folders in a folder, at one request for each thousand. */
  async foldersIn(folder: string): Promise<string[]> {
    const query = `?list-type=2&delimiter=%2F&prefix=${encode(`${this.#location.prefix}${folder}/`)}`;
    const names: string[] = [];
    const tokens = new Set<string>();
    for (let page = query; ;) {
      const answer = await this.#read('GET', page);
      if (answer.status !== 200 || !answer.bytes.includes('</ListBucketResult>')) {
        throw answer.toFailure('list', this.addressOf(`${folder}/`));
      }
      const found = elementsOf(answer, 'Prefix').map((prefix) => prefix.split('/').at(-2) ?? '');
      names.push(...found.filter((name) => name !== folder));
      if (elementsOf(answer, 'IsTruncated')[0] !== 'true') return names;
      const [token] = elementsOf(answer, 'NextContinuationToken');
      if (!token || tokens.has(token)) throw answer.toFailure('list', this.addressOf(`${folder}/`));
      tokens.add(token);
      page = `${query}&continuation-token=${encode(decodeEntities(token))}`;
    }
  }

  /**
   * Resolves to whether this write was made, or throws {@link UnconfirmedWrite}. After any other
   * error it was not made. Its condition lets it be sent again without being made twice.
   */
  async put(path: string, { body, replaces, headers }: Write): Promise<boolean> {
    const id = randomUUID();
    const request: S3Request = {
      method: 'PUT',
      path: this.#keyOf(path),
      body,
      headers: {
        ...headers,
        ...(replaces ? { 'if-match': replaces } : { 'if-none-match': '*' }),
        'content-type': 'application/json',
        'cache-control': this.#cacheControl,
        [WRITE_ID]: id,
      },
    };
    const outcomes = await this.#send(request);
    const last = outcomes[outcomes.length - 1];
    if (!(last instanceof CommandError) && last.status === 200) return true;

    const doubts = outcomes.filter((outcome) =>
      outcome instanceof CommandError
        ? outcome instanceof Unreachable && outcome.mayHaveArrived
        : isServerFault(outcome.status),
    );
    const toError = (outcome: S3Answer | CommandError): CommandError =>
      outcome instanceof CommandError ? outcome : outcome.toFailure('write', this.addressOf(path));
    if (!doubts.length) {
      const isRefused =
        !(last instanceof CommandError) && ([409, 412].includes(last.status) || isAbsent(last));
      if (isRefused) return false;
      throw toError(last);
    }
    // What refused the last try may be an earlier one, whose answer was lost.
    const found = await this.head(path).catch(() => undefined);
    if (found && found.etag !== replaces) return found.headers.get(WRITE_ID) === id;
    throw new UnconfirmedWrite(toError(doubts[0]));
  }

  #keyOf(path: string): string {
    return `${this.#location.prefix}${path}`.split('/').map(encode).join('/');
  }

  #toObject(answer: S3Answer, path: string): StoredObject {
    const { status, headers, bytes } = answer;
    const etag = headers.get('etag');
    if (status !== 200 || !etag) throw answer.toFailure('read', this.addressOf(path));
    return { etag, headers, bytes };
  }

  async #read(method: 'GET' | 'HEAD', path: string): Promise<S3Answer> {
    const outcomes = await this.#send({ method, path });
    const last = outcomes[outcomes.length - 1];
    if (last instanceof CommandError) throw last;
    return last;
  }

  /** Tries again after a failure that may pass, and resolves to how each try ended. */
  async #send(request: S3Request): Promise<(S3Answer | CommandError)[]> {
    const outcomes: (S3Answer | CommandError)[] = [];
    for (const pause of PAUSES) {
      if (pause) await setTimeout(pause);
      const start = performance.now();
      const outcome = await this.#connection.send(request).catch((error: unknown) => {
        if (error instanceof CommandError) return error;
        throw error;
      });
      outcomes.push(outcome);
      // AWS answers 409 while another write to the object is under way.
      const mayPass =
        outcome instanceof CommandError
          ? outcome instanceof Unreachable && outcome.mayHaveArrived
          : isPassing(outcome.status) || outcome.status === 409;
      if (!mayPass || performance.now() - start > PATIENCE) break;
    }
    return outcomes;
  }
}
