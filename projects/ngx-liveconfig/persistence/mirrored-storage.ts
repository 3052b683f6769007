import { ConfigStorage } from 'ngx-liveconfig/core';

/** Merely touching `localStorage` throws where cookies are blocked, and the copy is only a bonus. */
function withMirror<T>(use: (mirror: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** A durable store, with a copy in `localStorage` of each record of up to `limit` characters. */
export function mirroredStorage(open: () => Promise<ConfigStorage>, limit: number): ConfigStorage {
  let opened: Promise<ConfigStorage> | undefined;
  const durable = (): Promise<ConfigStorage> =>
    (opened ??= open().catch((error: unknown) => {
      // The chunk may load next time, when the network is back.
      opened = undefined;
      throw error;
    }));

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

  return {
    ɵmirror,
    getItem: async (name) => (await durable()).getItem(name),
    async setItem(name, text) {
      ɵmirror.setItem(name, text);
      await (await durable()).setItem(name, text);
    },
    async removeItem(name) {
      ɵmirror.removeItem(name);
      await (await durable()).removeItem(name);
    },
  };
}
