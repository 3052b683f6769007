import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { BehaviorSubject, distinctUntilChanged, Observable } from 'rxjs';
import { CommandError } from '../command';
import { formatFindings } from '../finding';
import { Picker, readDocument } from '../input/read-document';
import { JsonContent } from '../input/read-json';
import { writeJson } from '../input/write-json';
import { errorLines, toSafeText } from '../output';
import { watchFile } from './watch-file';

/** One content of the config, ready to send. */
export interface Revision {
  readonly body: string;
  readonly etag: string;
}

/** What is served: the file's last good content, or a write that came after it. */
export interface ServedConfig {
  /** The content now, and then each change. */
  readonly revision$: Observable<Revision>;
  /** Looks at the file first, so that a request just after a save gets that save. */
  current(): Promise<Revision>;
  /** Serves this content until the next save or reset. The file is not touched. */
  write(content: JsonContent): Promise<Revision>;
  /** Goes back to the file's content. */
  reset(): Promise<Revision>;
  close(): void;
}

function toRevision(content: JsonContent): Revision {
  const body = writeJson(content);
  return { body, etag: `"${createHash('sha256').update(body).digest('hex').slice(0, 32)}"` };
}

function stampOf(file: string): Promise<string> {
  return stat(file).then(
    ({ ino, size, mtimeMs, ctimeMs }) => [ino, size, mtimeMs, ctimeMs].join(),
    () => 'missing',
  );
}

/** Follows a file. Rejects if the file is unusable now; later faults are only reported. */
export async function openServedConfig(
  file: string,
  log: Pick<Console, 'log' | 'error'>,
  pick?: Picker,
): Promise<ServedConfig> {
  const report = (lines: string[]): void => log.error(toSafeText(lines).trimEnd());
  async function readSaved(): Promise<Revision> {
    const document = await readDocument(file, pick);
    const { source } = document;
    if (source.findings.length) report(formatFindings(source.findings));
    return toRevision(document);
  }

  let stamp = await stampOf(file);
  let saved = await readSaved();
  const served = new BehaviorSubject(saved);

  async function readIfSaved(): Promise<void> {
    const before = stamp;
    stamp = await stampOf(file);
    if (stamp === before) return;
    try {
      saved = await readSaved();
      served.next(saved);
      log.log(`Reloaded ${file}`);
    } catch (error) {
      const cause = error instanceof CommandError ? errorLines(error) : [String(error)];
      report([...cause, 'Still serving the last good content.']);
    }
  }

  // One look at a time, so that a slow read never replaces a newer one.
  let lastLook = Promise.resolve();
  const look = (): Promise<void> => (lastLook = lastLook.then(readIfSaved));
  const stopWatching = watchFile(file, () => void look());

  function serve(revision: Revision): Revision {
    served.next(revision);
    return revision;
  }

  return {
    revision$: served.pipe(distinctUntilChanged((a, b) => a.etag === b.etag)),
    current: () => look().then(() => served.value),
    write: (content) => look().then(() => serve(toRevision(content))),
    reset: () => look().then(() => serve(saved)),
    close() {
      stopWatching();
      served.complete();
    },
  };
}
