// S3 has no rename and no lock. Three conditional writes make a version:
// 1. `versions/N/config.json` is created, which only one publish can do. Its metadata holds the
//    record, and the ETag of the live config that it is to replace.
// 2. `config.json` is replaced if it still has that ETag. No two versions have the same bytes, so
//    this can happen only once, and a slow writer can never put older content back.
// 3. `versions/N/version.json` is created, which says that nothing is left to do.
// A publish takes the last two steps for N, if nobody has, before it tries for N + 1.
import { CommandError, FINDINGS, MISUSE } from '../../command';
import {
  CONFIG_FILE,
  hashOf,
  isVersionName,
  parseRecord,
  pathOf,
  RECORD_FILE,
  VersionRecord,
  VERSIONS_FOLDER,
} from '../numbered/layout';
import { VersionStore } from '../numbered/version-store';
import { LostRace } from '../target';
import { readClaim, writeClaim } from './claim';
import { S3Settings } from './s3-location';
import { S3Objects, StoredObject, UnconfirmedWrite } from './s3-objects';

const LIVE_VERSION = 'x-amz-meta-liveconfig-version';

const toBytes = (record: object): Buffer => Buffer.from(`${JSON.stringify(record, null, 2)}\n`);

/** The version that the live config says it is, or 0 if something else put it there. */
function versionOf(live: StoredObject | undefined): number {
  const name = live?.headers.get(LIVE_VERSION) ?? '';
  return isVersionName(name) ? +name : 0;
}

/** Adds to a failure what it means for the publish. */
function rethrowWith(meaning: (error: CommandError) => string): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof CommandError) || error instanceof LostRace) throw error;
    throw new CommandError(error.exitCode, `${error.message}\n${meaning(error)}`);
  };
}

/** Keeps the layout under a prefix of a bucket. */
export class S3Store implements VersionStore {
  readonly #objects: S3Objects;

  constructor(settings: S3Settings) {
    this.#objects = new S3Objects(settings);
  }

  addressOf(path: string): string {
    return this.#objects.addressOf(path);
  }

  /**
   * An ETag is a hash of the content, so a rollback would bring an old ETag back, and with it the
   * condition of a slow writer. The version's number, in binary as spaces and tabs, prevents that.
   */
  distinguish(text: string, version: number): string {
    const mark = version.toString(2).replaceAll('1', ' ').replaceAll('0', '\t');
    return `${text.trimEnd()}${mark}\n`;
  }

  async read(path: string): Promise<Buffer | undefined> {
    const found = await this.#objects.get(path);
    if (found || !path.endsWith(RECORD_FILE)) return found?.bytes;
    const config = await this.#objects.head(path.replace(RECORD_FILE, CONFIG_FILE));
    const claim = config && readClaim(config.headers);
    return claim && toBytes(claim.record);
  }

  /** The live config names its version, which spares a listing unless it is wrong. */
  async latest(): Promise<number> {
    const live = versionOf(await this.#objects.head(CONFIG_FILE));
    if (live) {
      const [isTaken, isNextTaken] = await Promise.all([live, live + 1].map(this.#isTaken));
      if (isTaken && !isNextTaken) return live;
      if (isNextTaken && !(await this.#isTaken(live + 2))) return live + 1;
    }
    return (await this.numbers())[0] ?? 0;
  }

  async numbers(): Promise<number[]> {
    const names = await this.#objects.foldersIn(VERSIONS_FOLDER);
    return [...new Set(names.filter(isVersionName))].map(Number).sort((a, b) => b - a);
  }

  async isPending(version: number): Promise<boolean> {
    if (await this.#objects.head(pathOf(version, RECORD_FILE))) return false;
    const config = await this.#objects.head(pathOf(version, CONFIG_FILE));
    const claim = config && readClaim(config.headers);
    return !!claim && claim.replaces === (await this.#objects.head(CONFIG_FILE))?.etag;
  }

  async add(record: VersionRecord, text: string, seenHash?: string): Promise<void> {
    const { version } = record;
    const body = Buffer.from(text);
    const replaces = await this.#prepare(version - 1, seenHash).catch(
      rethrowWith(() => 'Nothing was published.'),
    );

    const isOurs = await this.#objects
      .put(pathOf(version, CONFIG_FILE), { body, headers: writeClaim(record, replaces) })
      .catch(
        rethrowWith((error) =>
          error instanceof UnconfirmedWrite
            ? `It is not known whether version ${version} was stored. If it was, the next publish makes it live. Look at "liveconfig versions" before you try again.`
            : 'Nothing was published.',
        ),
      );
    if (!isOurs) throw new LostRace(version - 1);

    const isLive = await this.#makeLive(version, body, replaces).catch(
      rethrowWith(
        () =>
          `Version ${version} is stored, but it is not known to be live. The next publish makes it live first. Look at "liveconfig versions" before you try again.`,
      ),
    );
    await this.#keepRecord(record).catch((error: unknown) => {
      // The claim stands in for the record until the next publish writes it.
      if (!(error instanceof CommandError)) throw error;
    });
    if (isLive) return;
    throw new CommandError(
      FINDINGS,
      `Version ${version} is stored, but something else has changed ${this.addressOf(CONFIG_FILE)} meanwhile. To replace that, run "liveconfig rollback ${version} --force".`,
    );
  }

  readonly #isTaken = async (version: number): Promise<boolean> =>
    !!(await this.#objects.head(pathOf(version, CONFIG_FILE)));

  /** Finishes the base version, and resolves to the ETag that the next one is to replace. */
  async #prepare(base: number, seenHash: string | undefined): Promise<string | undefined> {
    const record = base ? await this.#finish(base) : undefined;
    const live = await this.#objects.get(CONFIG_FILE);
    const hash = live && hashOf(live.bytes.toString());
    if (hash === seenHash || (record && hash === record.sha256)) return live?.etag;
    throw new LostRace(base);
  }

  async #finish(version: number): Promise<VersionRecord> {
    const path = pathOf(version, RECORD_FILE);
    const stored = await this.#objects.get(path);
    const config = stored ? undefined : await this.#objects.get(pathOf(version, CONFIG_FILE));
    const claim = config && readClaim(config.headers);
    if (!claim) return parseRecord(this.addressOf(path), version, stored?.bytes);

    const body = toBytes(claim.record);
    const record = parseRecord(this.addressOf(path), version, body);
    await this.#makeLive(version, config.bytes, claim.replaces);
    await this.#objects.put(path, { body });
    return record;
  }

  /** Resolves to false if something other than a publish has changed the live config. */
  async #makeLive(version: number, body: Buffer, replaces: string | undefined): Promise<boolean> {
    const headers = { [LIVE_VERSION]: `${version}` };
    if (await this.#objects.put(CONFIG_FILE, { body, replaces, headers })) return true;
    const live = await this.#objects.head(CONFIG_FILE);
    if (live?.etag !== replaces) return versionOf(live) >= version;
    throw new CommandError(MISUSE, `${this.addressOf(CONFIG_FILE)} is busy with other writes.`);
  }

  /** A writer that came first had only the claim's copy of the record, which may be cut short. */
  async #keepRecord(record: VersionRecord): Promise<void> {
    const path = pathOf(record.version, RECORD_FILE);
    const body = toBytes(record);
    if (await this.#objects.put(path, { body })) return;
    const stored = await this.#objects.get(path);
    if (stored?.bytes.equals(body)) return;
    await this.#objects.put(path, { body, replaces: stored?.etag });
  }
}
