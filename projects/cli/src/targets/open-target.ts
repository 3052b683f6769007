import { CommandError, MISUSE } from '../command';
import { FirebaseTarget } from './firebase/firebase-target';
import { FolderStore } from './folder/folder-store';
import { NumberedTarget } from './numbered/numbered-target';
import { S3Settings } from './s3/s3-location';
import { S3Store } from './s3/s3-store';
import { Target } from './target';

/** Where a target is. All but `to` are for S3. */
export interface TargetSettings extends S3Settings {
  /** A folder, `s3://bucket/prefix` or `firebase://project`. */
  readonly to: string;
}

/** The `s3` of `s3://…`. A folder has none. */
export function schemeOf(to: string): string | undefined {
  return /^([a-z][a-z\d+.-]+):\/\//i.exec(to)?.[1].toLowerCase();
}

/** Opens a target. Nothing is read or asked for until it is used. */
export function openTarget(settings: TargetSettings): Target {
  const scheme = schemeOf(settings.to);
  if (scheme === undefined) return new NumberedTarget(new FolderStore(settings.to));
  if (scheme === 'firebase') return new FirebaseTarget(settings.to);
  if (scheme === 's3') return new NumberedTarget(new S3Store(settings));
  throw new CommandError(
    MISUSE,
    `"${scheme}://" is no kind of target. Give a folder, s3://bucket/prefix or firebase://project.`,
  );
}
