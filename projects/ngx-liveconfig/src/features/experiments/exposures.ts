import { ReadableKey, ɵConfigHost, ɵwrap } from 'ngx-liveconfig/core';
import { Observable } from 'rxjs';
import { Enrolment } from './enrolment';

/** Turns the app's reads into `exposure` events. Returns the step for a read of a variant itself. */
export function trackExposures(host: ɵConfigHost, enrolment: Enrolment): (id: string) => void {
  const { client, store, sync } = host;
  const { record } = enrolment;
  // Each key is looked into once per change, which keeps a read nearly as fast as without this.
  const checked = new WeakMap<ReadableKey, number>();

  function expose(experiment: string): void {
    const { state, variant } = enrolment.standing().entries.get(experiment) ?? {};
    if (state !== 'enrolled' || variant === undefined) return;
    const userId = sync.fullContext().id;
    const note = (): void => {
      if (userId !== sync.fullContext().id || record.get('exposed', experiment, variant)) return;
      record.set('yes', 'exposed', experiment, variant);
      host.publishSoon({ type: 'exposure', experiment, variant, userId });
    };
    if (record.hasAnswered()) note();
    else void record.loaded.then(note);
  }

  function noteName(name: string): void {
    const entries = enrolment.standing().byName.get(name);
    // Someone who sees an override has not seen the variant.
    if (!entries || store.candidates(name).find(([, raw]) => raw !== undefined)?.[0] === 'override')
      return;
    for (const { id } of entries) expose(id);
  }

  function noteKey(key: ReadableKey): void {
    const revision = store.reader.revision();
    if (checked.get(key) === revision) return;
    checked.set(key, revision);
    if ('inputs' in key) key.inputs.forEach(noteKey);
    else noteName(key.name);
  }

  const { get, select, getByName } = client;
  ɵwrap(client, {
    get(key) {
      const value = get(key);
      noteKey(key);
      return value;
    },
    getByName(name) {
      noteName(name);
      return getByName(name);
    },
    select: <T>(key: ReadableKey<T>) =>
      new Observable<T>((subscriber) => {
        // A control group's value does not change when the user is enrolled, so nothing is emitted.
        subscriber.add(host.changes$.subscribe(() => noteKey(key)));
        noteKey(key);
        return select(key).subscribe(subscriber);
      }),
  });
  return expose;
}
