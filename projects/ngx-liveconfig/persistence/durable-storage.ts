import { ConfigStorage } from 'ngx-liveconfig/core';

const NAME = 'ngx-liveconfig';
const STORE = 'records';

// localforage never lets go of an instance, so all apps of a page share one. No server gets here.
let fallback: ConfigStorage | undefined;

async function openLocalforage(): Promise<ConfigStorage> {
  const { default: localforage } = await import('localforage');
  return (fallback ??= localforage.createInstance({ name: NAME, storeName: STORE }));
}

function openDatabase(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(NAME);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Each call has a connection of its own, so none goes stale and none holds up another tab. */
async function call(
  mode: IDBTransactionMode,
  natively: (store: IDBObjectStore) => IDBRequest,
  otherwise: (storage: ConfigStorage) => unknown,
): Promise<unknown> {
  let database: IDBDatabase | undefined;
  let transaction: IDBTransaction;
  try {
    database = await openDatabase();
    transaction = database.transaction(STORE, mode);
  } catch {
    return otherwise(await openLocalforage());
  } finally {
    // It stays open until the transaction has ended.
    database?.close();
  }
  const request = natively(transaction.objectStore(STORE));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

/** localforage's database. The library itself is downloaded only where IndexedDB does not open. */
export const durableStorage: ConfigStorage = {
  getItem: (name) =>
    call(
      'readonly',
      (store) => store.get(name),
      (storage) => storage.getItem(name),
    ),
  setItem: (name, text) =>
    call(
      'readwrite',
      (store) => store.put(text, name),
      (storage) => storage.setItem(name, text),
    ),
  removeItem: (name) =>
    call(
      'readwrite',
      (store) => store.delete(name),
      (storage) => storage.removeItem(name),
    ),
};
