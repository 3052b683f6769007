import { Runtime } from './runtime';

/** A random id that is made once and stored. */
export interface InstallationId {
  readonly loaded: Promise<void>;
  readonly hasAnswered: () => boolean;
  readonly get: () => string;
}

/** `onChange` is called if slow storage turns out to hold another id than the one in use. */
export function openInstallationId(runtime: Runtime, onChange: () => void): InstallationId {
  let id = '';
  let isStored = false;
  const record = runtime.openRecord('installation', (data) => {
    if (!data || typeof data !== 'string') throw new TypeError();
    const replaced = id;
    id = data;
    isStored = true;
    if (replaced && replaced !== id) {
      record.save(id);
      onChange();
    }
  });
  id ||= Array.from({ length: 22 }, () => Math.floor(runtime.random() * 36).toString(36)).join('');
  if (!isStored) record.save(id);
  return { ...record, get: () => id };
}
