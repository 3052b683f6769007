import { ReadableKey } from 'ngx-liveconfig/core';
import { ɵEngine } from 'ngx-liveconfig/internal';
import { Enrolment } from './enrolment';

/** Turns the app's reads into `exposure` events. Returns the step for a read of a variant itself. */
export function trackExposures(engine: ɵEngine, enrolment: Enrolment): (id: string) => void {
  const { record } = enrolment;
  // Each key is looked into once per change, which keeps a read nearly as fast as without this.
  const checked = new WeakMap<ReadableKey, number>();

  function expose(experiment: string): void {
    const { state, variant } = enrolment.standing().entries.get(experiment) ?? {};
    if (state !== 'enrolled' || variant === undefined) return;
    const userId = engine.context().id;
    const subject = enrolment.subject();
    const note = (): void => {
      if (subject !== enrolment.subject() || record.get('exposed', experiment, variant)) return;
      record.set('yes', 'exposed', experiment, variant);
      engine.publishSoon({ type: 'exposure', experiment, variant, userId });
    };
    if (record.hasAnswered()) note();
    else void record.loaded.then(note);
  }

  function noteName(name: string): void {
    const entries = enrolment.standing().byName.get(name);
    // Someone who sees an override has not seen the variant.
    if (
      !entries ||
      engine.candidates(name).find(([, raw]) => raw !== undefined)?.[0] === 'override'
    )
      return;
    for (const { id } of entries) expose(id);
  }

  function noteKey(key: ReadableKey): void {
    const revision = engine.reader.revision();
    if (checked.get(key) === revision) return;
    checked.set(key, revision);
    if ('inputs' in key) key.inputs.forEach(noteKey);
    else noteName(key.name);
  }

  engine.use({ read: (key) => (typeof key === 'string' ? noteName(key) : noteKey(key)) });
  return expose;
}
