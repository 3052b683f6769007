// There is no lock to go stale. Two renames do its work:
// 1. A finished folder is renamed to `versions/N`, which only one publish can do.
// 2. Its pending file is renamed to the current file, which can happen only once. A publish does
//    that for N before it tries for N + 1, so a slow one can never put older content back.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { CommandError, MISUSE } from '../../command';
import {
  CONFIG_FILE,
  isVersionName,
  pathOf,
  RECORD_FILE,
  VersionRecord,
  VERSIONS_FOLDER,
} from '../numbered/layout';
import { VersionStore } from '../numbered/version-store';
import { LostRace } from '../target';

/** A version's copy of its config, until it has been moved into place as the current file. */
const PENDING_FILE = '.pending';

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

/** Makes a rename in a folder survive a power cut. Windows cannot open a folder for that. */
function flushFolder(path: string): void {
  if (process.platform === 'win32') return;
  const handle = fs.openSync(path, 'r');
  try {
    fs.fsyncSync(handle);
  } finally {
    fs.closeSync(handle);
  }
}

/** nginx and sync tools tell files apart by size and whole seconds, so each gets a later second. */
function postdate(file: string, previous: string): void {
  const before = fs.statSync(previous, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const seconds = Math.max(Date.now() / 1000, Math.floor(before / 1000) + 1);
  fs.utimesSync(file, seconds, seconds);
}

/** Versions in a folder on this machine. It need not exist yet. */
export class FolderStore implements VersionStore {
  readonly #folder: string;
  readonly #versions: string;

  constructor(folder: string) {
    if (fs.statSync(folder, { throwIfNoEntry: false })?.isFile()) {
      throw new CommandError(
        MISUSE,
        `${folder} is a file. Give --to the folder that holds ${CONFIG_FILE}.`,
      );
    }
    this.#folder = folder;
    this.#versions = join(folder, VERSIONS_FOLDER);
  }

  addressOf(path: string): string {
    return join(this.#folder, path);
  }

  async read(path: string): Promise<Buffer | undefined> {
    try {
      return fs.readFileSync(this.addressOf(path));
    } catch (error) {
      if (['ENOENT', 'ENOTDIR'].includes(codeOf(error))) return undefined;
      throw error;
    }
  }

  async latest(): Promise<number> {
    return (await this.numbers())[0] ?? 0;
  }

  async numbers(): Promise<number[]> {
    return (fs.existsSync(this.#versions) ? fs.readdirSync(this.#versions) : [])
      .filter(isVersionName)
      .map(Number)
      .sort((a, b) => b - a);
  }

  async isPending(version: number): Promise<boolean> {
    return fs.existsSync(this.addressOf(pathOf(version, PENDING_FILE)));
  }

  async add(record: VersionRecord, text: string): Promise<void> {
    const { version } = record;
    const base = version - 1;
    try {
      const staging = this.#stage(record, text);
      this.#makeCurrent(base);
      postdate(join(staging, PENDING_FILE), this.addressOf(CONFIG_FILE));
      fs.renameSync(staging, join(this.#versions, String(version)));
    } catch (error) {
      const latest = await this.latest();
      if (latest === base) throw this.#explain(error);
      this.#sweep(version);
      throw new LostRace(base, latest);
    }
    flushFolder(this.#versions);
    this.#makeCurrent(version);
    flushFolder(this.#folder);
    this.#sweep(version);
  }

  #explain(error: unknown): unknown {
    if (!['EACCES', 'EPERM', 'EROFS'].includes(codeOf(error))) return error;
    const message = `Nothing was published: writing to ${this.#folder} was denied (${(error as Error).message}).`;
    return new CommandError(MISUSE, message);
  }

  #stage(record: VersionRecord, text: string): string {
    const staging = join(this.#versions, `.staging-${record.version}-${crypto.randomUUID()}`);
    fs.mkdirSync(staging, { recursive: true });
    for (const [file, content] of [
      [CONFIG_FILE, text],
      [PENDING_FILE, text],
      [RECORD_FILE, `${JSON.stringify(record, null, 2)}\n`],
    ]) {
      fs.writeFileSync(join(staging, file), content, { flush: true });
    }
    flushFolder(staging);
    return staging;
  }

  #makeCurrent(version: number): void {
    try {
      fs.renameSync(this.addressOf(pathOf(version, PENDING_FILE)), this.addressOf(CONFIG_FILE));
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error;
    }
  }

  /** Removes what killed and beaten publishes left. Their numbers are taken, so none can still win. */
  #sweep(latest: number): void {
    for (const name of fs.readdirSync(this.#versions)) {
      if (!(Number(/^\.staging-(\d+)-/.exec(name)?.[1]) <= latest)) continue;
      try {
        fs.rmSync(join(this.#versions, name), { recursive: true, force: true });
      } catch {
        // Its owner is still writing, and sweeps when it finds that it has lost.
      }
    }
  }
}
