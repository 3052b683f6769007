import { Records } from './records';
import { Runtime } from './runtime';
import { StoredRecord } from './stored-record';

/** A random id that is made once. `onLate` follows if slow storage turns out to hold another. */
export function openInstallationId(
  { openRecord, random }: Runtime & Records,
  onLate: (id: string) => void,
): [id: string, record: StoredRecord] {
  let id = '';
  const record = openRecord('installation', (data) => {
    if (!data || typeof data !== 'string') throw new TypeError();
    const replaced = id;
    id = data;
    if (!replaced || replaced === id) return;
    record.save(() => id);
    onLate(id);
  });
  if (!id) {
    id = Array.from({ length: 22 }, () => Math.floor(random() * 36).toString(36)).join('');
    record.save(() => id);
  }
  return [id, record];
}
