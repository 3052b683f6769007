import { ConfigError, ConfigStorage } from 'ngx-liveconfig/core';
import { ɵhasNewerFormat } from 'ngx-liveconfig/internal';

/** Merely touching `localStorage` throws where cookies are blocked, and the copy is only a bonus. */
function withMirror<T>(use: (mirror: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Fails a read when the page closes, so that the client still has time to write to the copy. */
function untilClosed<T>(read: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const onClose = (): void => reject(new ConfigError('destroyed', 'The page has closed.'));
    globalThis.addEventListener?.('pagehide', onClose);
    void read
      .then(resolve, reject)
      .then(() => globalThis.removeEventListener?.('pagehide', onClose));
  });
}

/** A durable store, with a copy in `localStorage` of each record of up to `limit` characters. */
export function mirroredStorage(durable: ConfigStorage, limit: number): ConfigStorage {
  const ɵmirror: ConfigStorage = {
    getItem: (name) => withMirror((mirror) => mirror.getItem(name)),
    setItem: (name, text) =>
      withMirror((mirror) => {
        // Removing first means that a copy which no longer fits leaves no outdated one behind.
        mirror.removeItem(name);
        if (text.length <= limit) mirror.setItem(name, text);
      }),
    removeItem: (name) => withMirror((mirror) => mirror.removeItem(name)),
  };

  // The client writes on the copy's word, while the store may yet turn out to hold a newer format.
  const reading = new Map<string, Promise<unknown>>();
  const newer = new Set<string>();

  async function read(name: string): Promise<unknown> {
    // Opening a database takes time that the first read, which the copy serves, can do without.
    await undefined;
    const text = await durable.getItem(name);
    if (ɵhasNewerFormat(text)) newer.add(name);
    else newer.delete(name);
    return text;
  }

  async function change(name: string, write: () => unknown): Promise<void> {
    await reading.get(name);
    if (!newer.has(name)) await write();
  }

  return {
    ɵmirror,
    getItem(name) {
      const text = read(name);
      const end = (): boolean => reading.get(name) === ended && reading.delete(name);
      const ended: Promise<unknown> = text.then(end, end);
      reading.set(name, ended);
      return untilClosed(text);
    },
    setItem(name, text) {
      ɵmirror.setItem(name, text);
      return change(name, () => durable.setItem(name, text));
    },
    removeItem(name) {
      ɵmirror.removeItem(name);
      return change(name, () => durable.removeItem(name));
    },
  };
}
