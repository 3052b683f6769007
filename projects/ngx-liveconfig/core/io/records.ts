import { ConfigContext } from '../model/config-context';
import { ConfigStorage } from '../model/config-storage';
import { hashJson } from '../model/json-value';
import { Owner, placeOf, recordName } from '../state/owner';
import { Runtime } from './runtime';
import { openRecord, RecordListener, RecordTools, StoredRecord } from './stored-record';

const MAX_SOURCES = 10;
// No cache: clearing must not change who a guest is, open a closed gate or undo a choice.
const LASTING = ['installation', 'gate', 'overrides', 'experiments'];

/** The records of one client. */
export interface Records {
  /** Opens a record of the app, or with an owner one of that owner's source and environment. */
  readonly openRecord: (name: string, onData: RecordListener, owner?: Owner) => StoredRecord;
  /** Removes the records that this launch has opened for an owner. `before` runs once they are read. */
  readonly removeRecords: (owner: Owner, before: () => void) => Promise<void>;
  /** The name in storage of a record of the app, which also serves for its channel and its lock. */
  readonly recordName: (name: string) => string;
}

/** `app` tells apps without an `appId` apart. It is empty for the one at the root of its origin. */
export function createRecords(
  options: {
    readonly storage?: ConfigStorage;
    readonly storageTimeout?: number;
    readonly context?: ConfigContext;
  },
  { now, after, lifetime, publishSoon }: Runtime,
  app: string,
): Records {
  const prefix = recordName(options.context, '');
  const reported = new Set<string>();
  const tools: RecordTools = {
    storage: options.storage ?? { getItem: () => null, setItem: Boolean, removeItem: Boolean },
    now,
    lifetime,
    onTimeout: (work) => after(options.storageTimeout ?? 5000, work),
    report(error) {
      // One fault of storage hits every record and every write alike.
      if (!reported.has(error.code)) publishSoon({ type: 'storage-issue', error });
      reported.add(error.code);
    },
  };
  const scopeOf = (source = ''): string => (app || source) && `:${hashJson([app, source])}`;
  const owned = new Map<string, [place: string, record: StoredRecord]>();
  const used = new Set<string>();
  let index: StoredRecord | undefined;

  /** Storage cannot list its names, so a record does, and those of long unused sources go. */
  function noteUse(name: string): void {
    if (used.has(name)) return;
    used.add(name);
    const kindOf = (other: string): string => other.split(':')[3];
    (index ??= open('sources', () => undefined)).save((stored) => {
      const known = Array.isArray(stored) ? stored.map(String) : [];
      const names = [...known.filter((other) => !used.has(other)), ...used];
      return names.filter((one, at) => {
        const newer = names.slice(at).filter((other) => kindOf(other) === kindOf(one));
        if (newer.length <= MAX_SOURCES) return true;
        used.delete(one);
        Promise.resolve(tools.storage.removeItem(one)).catch(() => undefined);
        return false;
      });
    });
  }

  const open: Records['openRecord'] = (name, onData, owner) => {
    // Whichever app made the id, it stands for this device.
    const scope = name === 'installation' ? '' : scopeOf(owner?.source);
    const bareName = (owner?.prefix ?? prefix) + encodeURIComponent(name);
    // A service worker marks the bare `fetch` record as stale, since it knows no source.
    const record = openRecord(tools, bareName, scope, !owner || name === 'fetch', onData);
    if (owner && !LASTING.includes(name)) owned.set(bareName + scope, [placeOf(owner), record]);
    if (!owner?.source) return record;
    return {
      ...record,
      save(change, onEnd) {
        noteUse(bareName + scope);
        record.save(change, onEnd);
      },
    };
  };

  const removeRecords: Records['removeRecords'] = async (owner, before) => {
    const records = [...owned.values()].flatMap(([place, record]) =>
      place === placeOf(owner) ? record : [],
    );
    const forget = (): void => {
      before();
      for (const { save } of records) save(() => undefined);
    };
    // The first time is for a page that is about to close, the second for what a read brings back.
    forget();
    await Promise.all(records.map(({ loaded }) => loaded));
    forget();
    // A store answers in order, so this read ends after the removals.
    await open('sources', () => undefined).loaded;
  };

  return {
    openRecord: open,
    removeRecords,
    recordName: (name) => prefix + encodeURIComponent(name) + scopeOf(),
  };
}
