import { resolve } from 'node:path';
import { CHECK_OPTIONS } from '../check/check-config';
import { CommandError, MISUSE, Result } from '../command';
import { Finding } from '../finding';
import { conflict } from './add-version';
import { PublishFolder, VersionRecord } from './publish-folder';

export const PUBLISH_OPTIONS = {
  to: { type: 'string' },
  description: { type: 'string', short: 'm' },
  expect: { type: 'string' },
  force: { type: 'boolean' },
  ...CHECK_OPTIONS,
} as const;

export const PUBLISH_HELP = `      --to DIR            The publish folder
  -m, --description TEXT  What changed and why
      --expect N          Refuse unless the latest version is N; 0 for a new folder
      --force             Replace a current file that was edited, or is of the other kind`;

export function toVersionNumber(text: string, what: string): number {
  if (/^\d{1,15}$/.test(text)) return +text;
  throw new CommandError(MISUSE, `${what} is "${text}". Give a version's number, such as 3.`);
}

export function toFolder(path: string | undefined): PublishFolder {
  if (!path) throw new CommandError(MISUSE, 'Name the publish folder with --to DIR.');
  return new PublishFolder(path);
}

export function assertHasVersions(folder: PublishFolder): void {
  if (folder.latest()) return;
  throw new CommandError(MISUSE, `Nothing has been published to ${resolve(folder.path)}.`);
}

/** The version to build on. Ask before the checks, so that a publish during them is noticed. */
export function baseOf(folder: PublishFolder, expect: string | undefined): number {
  const latest = folder.latest();
  const base = expect === undefined ? latest : toVersionNumber(expect, '--expect');
  if (base !== latest) throw conflict(folder, base);
  return base;
}

export function toResult(
  folder: PublishFolder,
  record: VersionRecord,
  findings: Finding[],
): Result {
  const origin = record.rollbackOf ? `, a copy of version ${record.rollbackOf},` : '';
  return {
    lines: [`Published version ${record.version}${origin} as ${folder.currentFile}`],
    json: { ok: true, ...record, file: folder.currentFile, findings },
    asides: findings,
  };
}
