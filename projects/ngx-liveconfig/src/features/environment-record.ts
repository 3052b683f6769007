import { ɵEngine, ɵopenSharedRecord } from 'ngx-liveconfig/internal';

type Options<T> = Omit<Parameters<typeof ɵopenSharedRecord<T>>[1], 'owner'>;
type SharedRecord<T> = ReturnType<typeof ɵopenSharedRecord<T>>;

const FIELDS = ['appId', 'environment'] as const;

/**
 * Gives the record of the app and environment that the context names now. What an app names only
 * after its launch keeps the launch's record, which is where the next launch will look.
 */
export function followEnvironment<T>(engine: ɵEngine, options: Options<T>): () => SharedRecord<T> {
  const first = ɵopenSharedRecord(engine, options);
  const others = new Map<string, SharedRecord<T>>();
  const named = { ...engine.state().context };

  function current(): SharedRecord<T> {
    const { context, owner } = engine.state();
    for (const field of FIELDS) named[field] ??= context[field];
    if (FIELDS.every((field) => (context[field] ?? named[field]) === named[field])) return first;
    const { prefix } = owner;
    let record = others.get(prefix);
    if (!record) {
      others.set(prefix, (record = ɵopenSharedRecord(engine, { ...options, owner: { prefix } })));
      if (!record.hasAnswered()) void record.loaded.then(() => options.onLate?.());
    }
    return record;
  }

  engine.changes$.subscribe(current);
  return current;
}
