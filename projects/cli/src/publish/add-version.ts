// There is no lock to go stale. Two renames do its work:
// 1. A finished folder is renamed to `versions/N`, which only one publish can do.
// 2. Its pending file is renamed to the current file, which can happen only once. A publish does
//    that for N before it tries for N + 1, so a slow one can never put older content back.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { diagnose } from '../check/check-fit';
import { CommandError, FINDINGS } from '../command';
import { Config } from '../input/read-config';
import { writeJson } from '../input/write-json';
import {
  CONFIG_FILE,
  FORMAT,
  hashOf,
  kindOf,
  PENDING_FILE,
  PublishFolder,
  RECORD_FILE,
  VersionRecord,
} from './publish-folder';

/** A version to be. */
export interface Draft extends Pick<VersionRecord, 'description' | 'rollbackOf'> {
  readonly config: Config;
  /** The latest version that its author knows of. */
  readonly base: number;
  readonly force?: boolean;
}

export function conflict(folder: PublishFolder, base: number): CommandError {
  return new CommandError(
    FINDINGS,
    `Nothing was published: the latest version is ${folder.latest()}, not ${base}. Another publish came first; compare with "liveconfig diff", then try again.`,
  );
}

function toText({ kind, document }: Config, version: number): string {
  const stamp = (content: unknown): unknown => {
    if (kind !== 'template') return content;
    // An export's etag and version, with its author's address, are about Firebase's copy.
    const { etag: _etag, ...template } = content as ConfigValues;
    return { ...template, version: { versionNumber: `${version}` } };
  };
  const text = `${writeJson({ body: stamp(document.body), written: stamp(document.written) })}\n`;
  try {
    ɵjson.assertPayloadSize(Buffer.byteLength(text));
  } catch {
    throw new CommandError(FINDINGS, 'Nothing was published: as JSON the config is over 16 MiB.');
  }
  return text;
}

/** Why apps that read the names of a version would refuse the config after it, if they would. */
function refusalAfter(file: string, { document }: Config): string | undefined {
  let names: string[];
  try {
    names = Object.keys(JSON.parse(fs.readFileSync(file, 'utf8')));
  } catch {
    // Publishing is how a damaged version is left behind.
    return undefined;
  }
  const { messages, isRefused } = diagnose(
    document.values,
    names.filter((name) => name !== '$schema'),
  );
  return isRefused ? messages[0] : undefined;
}

function assertSafe(folder: PublishFolder, { base, config, force }: Draft): void {
  const latest = base ? folder.record(base) : undefined;
  if (force) return;
  const refuse = (reason: string): never => {
    throw new CommandError(FINDINGS, `Nothing was published: ${reason}, or give --force.`);
  };
  const known = [latest, base > 1 && folder.isPending(base) ? folder.record(base - 1) : undefined];
  const current = folder.hashOfCurrent();
  if (current && !known.some((record) => record?.sha256 === current)) {
    refuse(`${folder.currentFile} holds content that no publish put there. Move it away`);
  }
  if (latest && kindOf(latest) !== config.kind) {
    refuse(
      `version ${base} is of the kind "${kindOf(latest)}" and this is "${config.kind}", which apps read differently. Use another folder`,
    );
  }
  const refusal = config.kind === 'flat' && refusalAfter(folder.pathOf(base, CONFIG_FILE), config);
  if (refusal) refuse(`apps that read version ${base} would refuse this. ${refusal} Mend the file`);
}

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

function makeCurrent(folder: PublishFolder, version: number): void {
  try {
    fs.renameSync(folder.pathOf(version, PENDING_FILE), folder.currentFile);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
}

function stage(folder: PublishFolder, record: VersionRecord, text: string): string {
  const staging = join(folder.versionsFolder, `.staging-${record.version}-${crypto.randomUUID()}`);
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

/** nginx and sync tools tell files apart by size and whole seconds, so each gets a later second. */
function postdate(file: string, previous: string): void {
  const before = fs.statSync(previous, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const seconds = Math.max(Date.now() / 1000, Math.floor(before / 1000) + 1);
  fs.utimesSync(file, seconds, seconds);
}

/** Removes what killed and beaten publishes left. Their numbers are taken, so none can still win. */
function sweep({ versionsFolder }: PublishFolder, latest: number): void {
  for (const name of fs.readdirSync(versionsFolder)) {
    if (!(Number(/^\.staging-(\d+)-/.exec(name)?.[1]) <= latest)) continue;
    try {
      fs.rmSync(join(versionsFolder, name), { recursive: true, force: true });
    } catch {
      // Its owner is still writing, and sweeps when it finds that it has lost.
    }
  }
}

/** Adds the version after `base` and makes it current, unless another publish has added it. */
export function addVersion(folder: PublishFolder, draft: Draft): VersionRecord {
  const { base, config, description, rollbackOf } = draft;
  const version = base + 1;
  const text = toText(config, version);
  const record: VersionRecord = {
    format: FORMAT,
    version,
    publishedAt: new Date().toISOString(),
    description,
    kind: config.template ? 'template' : 'flat',
    pick: config.kind === 'flag-list' ? 'flagList' : undefined,
    sha256: hashOf(text),
    rollbackOf,
  };
  try {
    assertSafe(folder, draft);
    const staging = stage(folder, record, text);
    makeCurrent(folder, base);
    postdate(join(staging, PENDING_FILE), folder.currentFile);
    fs.renameSync(staging, folder.pathOf(version));
  } catch (error) {
    if (folder.latest() === base) throw error;
    sweep(folder, version);
    throw conflict(folder, base);
  }
  flushFolder(folder.versionsFolder);
  makeCurrent(folder, version);
  flushFolder(folder.path);
  sweep(folder, version);
  return record;
}
