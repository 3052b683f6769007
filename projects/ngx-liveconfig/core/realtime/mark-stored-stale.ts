import { ConfigContext } from '../model/config-context';
import { ConfigError, toConfigError } from '../model/config-error';
import { recordName } from '../state/owner';

// The names under which `withPersistence()` has localforage keep its records.
const DATABASE = 'ngx-liveconfig';
const STORE = 'records';
const FORMAT = 1;

interface FetchEnvelope {
  readonly format?: number;
  readonly revision?: number;
  readonly data?: object;
}

/** Resolves to nothing if there is no database. Making one is left to localforage. */
function openExisting(): Promise<IDBDatabase | undefined> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(DATABASE);
    let isMissing = false;
    request.onupgradeneeded = () => {
      isMissing = true;
      request.transaction?.abort();
    };
    request.onsuccess = () => resolve(request.result);
    request.onerror = (event) => {
      event.preventDefault();
      if (isMissing) resolve(undefined);
      else reject(request.error);
    };
  });
}

function readEnvelope(text: unknown): FetchEnvelope {
  try {
    return (JSON.parse(text as string) as FetchEnvelope | null) ?? {};
  } catch {
    return {};
  }
}

function writeMark(database: IDBDatabase, name: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const transaction = database.transaction(STORE, 'readwrite');
    const store = transaction.objectStore(STORE);
    const request = store.get(name);
    request.onsuccess = () => {
      const held = readEnvelope(request.result);
      if (Number(held.format) > FORMAT) {
        return reject(new ConfigError('storage-newer', `The record "${name}" has a newer format.`));
      }
      // A higher revision wins over the copy in localStorage, which a worker cannot reach.
      const revision = Math.max((Number(held.revision) || 0) + 1, Date.now());
      const data = { ...held.data, stale: true };
      store.put(JSON.stringify({ format: FORMAT, name, revision, data }), name);
    };
    transaction.oncomplete = () => resolve();
    transaction.onabort = () => reject(transaction.error);
  });
}

/**
 * Makes the app's next launch fetch past its interval, from a service worker say. It needs no
 * client, and writes to the default store of `withPersistence()`. Resolves when the mark is
 * written, or to false if the app has stored nothing yet. Rejects with a `ConfigError` if IndexedDB
 * fails. Open tabs do not see the mark, so post them a message too.
 */
export async function markStoredConfigStale(
  context: Pick<ConfigContext, 'appId' | 'environment'> = {},
): Promise<boolean> {
  const name = recordName(context, 'fetch');
  let database: IDBDatabase | undefined;
  try {
    database = await openExisting();
    if (!database?.objectStoreNames.contains(STORE)) return false;
    await writeMark(database, name);
    return true;
  } catch (error) {
    throw toConfigError(error, 'storage-failed', 'Storage');
  } finally {
    database?.close();
  }
}
