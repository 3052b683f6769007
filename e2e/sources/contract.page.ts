import {
  ConfigClient,
  ConfigContext,
  ConfigSource,
  createConfigClient,
  FetchResult,
  stringKey,
} from 'ngx-liveconfig/core';

/** Makes the source under test. It sends `token` to `origin`, as it would a user's credentials. */
export type MakeSource = (backend: { origin: string; token: string }) => ConfigSource;

/** How a fetch ended, and the value of `greeting` after it. */
export interface Report {
  readonly outcome: FetchResult['outcome'];
  readonly greeting: string;
  readonly code?: string;
  readonly status?: number;
  readonly retryAfter?: number;
}

const greeting = stringKey('greeting', 'default');

function contextOf(user: string): ConfigContext {
  return { id: user, signals: { user } };
}

/** JSON that shows what an error hides: its message, stack and cause. */
function reveal(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) =>
    item instanceof Error
      ? { ...item, message: item.message, stack: item.stack, cause: item.cause }
      : item,
  );
}

function settled<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function readDatabases(): Promise<unknown[]> {
  const rows: unknown[] = [];
  for (const { name = '' } of await indexedDB.databases()) {
    const database = await settled(indexedDB.open(name));
    for (const table of Array.from(database.objectStoreNames)) {
      const store = database.transaction(table).objectStore(table);
      rows.push(await Promise.all([settled(store.getAllKeys()), settled(store.getAll())]));
    }
    database.close();
  }
  return rows;
}

/** The page's side of the contract: one client, and all that it has said. */
export class ContractApp {
  readonly client: ConfigClient;
  /** Each value that `greeting` has had. */
  readonly greetings: string[] = [];
  readonly #said: string[] = [];

  constructor(source: ConfigSource, fetchTimeout: number) {
    const note = (...parts: unknown[]): void => void this.#said.push(reveal(parts));
    this.client = createConfigClient({
      source,
      fetchTimeout,
      keys: [greeting],
      context: contextOf('first-user'),
      storage: localStorage,
      logger: { warn: note, debug: note },
    });
    this.client.select(greeting).subscribe((value) => this.greetings.push(value));
    this.client.events$.subscribe(note);
    this.client.status$.subscribe(note);
    this.client.fetched$.subscribe(note);
  }

  fetch(): Promise<Report> {
    return this.#report(this.client.fetch({ force: true }));
  }

  signIn(user: string): Promise<Report> {
    return this.#report(this.client.setContext(contextOf(user)));
  }

  /** Logs, events, errors and every kind of storage, as one text. */
  async traces(): Promise<string> {
    const stored = [{ ...localStorage }, { ...sessionStorage }, await readDatabases()];
    return [...this.#said, reveal(stored), document.cookie].join('\n');
  }

  async #report(result: Promise<FetchResult>): Promise<Report> {
    const { outcome, error } = await result;
    this.#said.push(reveal([error]));
    const { code, status, retryAfter } = error ?? {};
    return { outcome, greeting: this.client.get(greeting), code, status, retryAfter };
  }
}
