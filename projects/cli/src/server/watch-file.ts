import { FSWatcher, watch } from 'node:fs';
import { basename, dirname } from 'node:path';

// Change events are quick, but miss saves on mounted folders and behind symbolic links.
const POLL_INTERVAL = 250;
// An editor empties a file before it writes it, and that moment is not a broken save.
const SETTLE_TIME = 10;

/** Calls `look` whenever the file may have been saved. Returns the function that stops it. */
export function watchFile(file: string, look: () => void): () => void {
  const poll = setInterval(look, POLL_INTERVAL).unref();
  let settling: NodeJS.Timeout | undefined;
  let watcher: FSWatcher | undefined;
  try {
    // The folder is watched, since a save by rename replaces the file.
    watcher = watch(dirname(file), { persistent: false }, (_, name) => {
      if (name && name !== basename(file)) return;
      clearTimeout(settling);
      settling = setTimeout(look, SETTLE_TIME);
    }).on('error', () => watcher?.close());
  } catch {
    // The system has no watches left, and polling alone will do.
  }
  return () => {
    clearInterval(poll);
    clearTimeout(settling);
    watcher?.close();
  };
}
