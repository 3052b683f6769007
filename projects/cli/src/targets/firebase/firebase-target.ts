import { randomBytes } from 'node:crypto';
import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { CommandError, FINDINGS, MISUSE } from '../../command';
import { Config, parseConfig, valueAt } from '../../input/read-config';
import { writeJson } from '../../input/write-json';
import { Unreachable } from '../request';
import { Draft, Head, History, LostRace, Target, Version } from '../target';
import { Answer, isLostRace, RemoteConfigApi, Write } from './remote-config-api';
import { readVersion, writeNote } from './version-note';
import { jsonOf } from './wire';

/** The most versions that Firebase lists at once. */
const PAGE_SIZE = 300;

type Listed = ReturnType<typeof readVersion>;

const versionIn = (answer: Answer): Version =>
  readVersion(valueAt(jsonOf(answer), ['version'])).version;

/**
 * The client template of a Firebase project. A rollback is a publish of the old content like any
 * other, since Firebase's `:rollback` would overwrite a change that came in meanwhile, and records
 * no reason.
 */
export class FirebaseTarget implements Target {
  readonly kind = 'template';
  readonly address: string;
  private readonly api: RemoteConfigApi;

  constructor(address: string, env: NodeJS.ProcessEnv = process.env) {
    // An older id may start with a domain and a colon.
    const project = /^firebase:\/\/([a-z\d][a-z\d.:-]*)\/?$/i.exec(address)?.[1];
    if (!project) {
      throw new CommandError(
        MISUSE,
        "Give Firebase's id of the project, as in firebase://my-shop.",
      );
    }
    this.address = `firebase://${project}`;
    this.api = new RemoteConfigApi(project, env);
  }

  async head(): Promise<Head> {
    const answer = await this.api.get('');
    const content = this.contentOf(answer);
    const { version } = versionIn(answer);
    const isEmpty = Object.keys(content).length === 0;
    let config: Promise<Config> | undefined;
    const read = async (): Promise<Config | undefined> =>
      isEmpty ? undefined : (config ??= parseConfig(this.address, answer.bytes, this.kind));
    return { version, etag: answer.etag, isUnrecorded: false, read, readServed: read };
  }

  async history(limit = Infinity): Promise<History> {
    const listed = await this.list(Math.min(limit, PAGE_SIZE), (all) => all.length >= limit);
    const versions = listed.slice(0, limit).map(({ version }) => version);
    return { versions, current: listed.at(0)?.version.version ?? null };
  }

  async read(version: number): Promise<Config> {
    const answer = await this.api.send(`?versionNumber=${version}`);
    if (answer.status === 404) await this.head();
    else if (answer.status !== 200) throw this.api.failure(answer, 'read');
    // For a version that it lacks, Firebase may answer with an empty or the latest template.
    if (version < 1 || versionIn(answer).version !== version) {
      throw new CommandError(
        MISUSE,
        `${this.address} has no version ${version}. "liveconfig versions" lists those that Firebase still keeps.`,
      );
    }
    return parseConfig(`${this.address}, version ${version}`, answer.bytes, this.kind);
  }

  async validate(draft: Draft): Promise<void> {
    const answer = await this.api.send('?validate_only=true', this.toWrite(draft, newWriteId()));
    if (answer.status !== 200) throw this.refusal(answer, draft);
  }

  async publish(draft: Draft): Promise<Version> {
    const writeId = newWriteId();
    const write = this.toWrite(draft, writeId);
    const answer = await this.put(write);
    if (answer?.status === 200) return versionIn(answer);
    if (answer) throw this.refusal(answer, draft);

    // The first write may still be on its way. Its condition lets only one of the two take effect.
    const second = await this.put(write).catch(() => undefined);
    if (second?.status === 200) return versionIn(second);
    const next = await this.versionAfter(draft.base.version).catch(() => undefined);
    if (next?.writeId === writeId) return next.version;
    if (next) throw new LostRace(draft.base.version);
    throw new CommandError(
      MISUSE,
      `It is unknown whether the change was published: ${this.address} gave no answer to the write. See "liveconfig versions" before you try again.`,
    );
  }

  /** Resolves to nothing if the answer leaves open whether the template was stored. */
  private async put(write: Write): Promise<Answer | undefined> {
    const answer = await this.api.send('', write).catch((error: unknown) => {
      if (error instanceof Unreachable && error.mayHaveArrived) return undefined;
      throw error;
    });
    if (!answer || answer.status >= 500) return undefined;
    return answer.status === 200 && !versionIn(answer).version ? undefined : answer;
  }

  private refusal(answer: Answer, { base }: Draft): CommandError {
    return isLostRace(answer) ? new LostRace(base.version) : this.api.failure(answer, 'change');
  }

  private toWrite(draft: Draft, writeId: string): Write {
    const { config, base } = draft;
    if (config.kind !== this.kind) {
      throw new CommandError(
        FINDINGS,
        `Nothing was published: Firebase holds only templates, and this config is of the kind "${config.kind}". Change single values with "liveconfig set", or save the template with "liveconfig pull", edit it and publish that.`,
      );
    }
    if (!base.etag || base.etag === '*') {
      const cure = base.version
        ? 'See whether a proxy removes that header.'
        : 'Publish the first version in the Firebase console.';
      throw new CommandError(
        MISUSE,
        `Nothing was published: ${this.address} gave no ETag, so a write could overwrite someone else's. ${cure}`,
      );
    }
    const version = { description: writeNote(draft, writeId) };
    const stamp = (content: unknown): unknown => {
      // Exports and editors add these two, and Firebase refuses fields that it does not know.
      const { etag: _etag, $schema: _schema, ...template } = content as ConfigValues;
      return { ...template, version };
    };
    const { body, written } = config.document;
    return { etag: base.etag, body: writeJson({ body: stamp(body), written: stamp(written) }) };
  }

  /** The one version that a write on condition of `base` can have become. */
  private async versionAfter(base: number): Promise<Listed | undefined> {
    const isNewer = ({ version }: Listed): boolean => version.version > base;
    const listed = await this.list(PAGE_SIZE, (all) => !all.every(isNewer));
    return listed.filter(isNewer).at(-1);
  }

  private async list(pageSize: number, isEnough: (all: Listed[]) => boolean): Promise<Listed[]> {
    const all: Listed[] = [];
    const query = new URLSearchParams({ pageSize: `${pageSize}` });
    const tokens = new Set<string>();
    for (;;) {
      const page = this.contentOf(await this.api.get(`:listVersions?${query}`));
      const { versions, nextPageToken: token } = page;
      if (Array.isArray(versions)) all.push(...versions.map(readVersion));
      if (!token || typeof token !== 'string' || tokens.has(token) || isEnough(all)) return all;
      tokens.add(token);
      query.set('pageToken', token);
    }
  }

  private contentOf(answer: Answer): ConfigValues {
    const content = jsonOf(answer);
    if (ɵjson.isRecord(content)) return content;
    throw new CommandError(
      MISUSE,
      `The answer for ${this.address} is not a JSON object. A proxy may have sent it.`,
    );
  }
}

function newWriteId(): string {
  return randomBytes(4).toString('hex');
}
