import { Records } from './records';
import { Runtime } from './runtime';
import { StoredRecord } from './stored-record';

function toId(data: unknown): string {
  if (!data || typeof data !== 'string') throw new TypeError();
  return data;
}

/**
 * A random id that is made once. `onLate` follows if slow storage turns out to hold another. All
 * apps on an origin share it. If two tabs make their very first launch together, one that closes
 * early may leave another id, and then no cached values of a per-context source.
 */
export function openInstallationId(
  { openRecord, random }: Runtime & Records,
  onLate: (id: string) => void,
): [id: string, record: StoredRecord] {
  let id = '';
  let isOpen = false;
  const record = openRecord('installation', (data) => {
    const replaced = id;
    id = toId(data);
    if (!replaced || replaced === id) return;
    record.save(() => id);
    if (isOpen) onLate(id);
  });
  if (!id) {
    id = Array.from({ length: 22 }, () => Math.floor(random() * 36).toString(36)).join('');
    record.save(() => id);
  }
  isOpen = true;
  return [id, record];
}

/**
 * Resolves to the id that the next launch will find, and stores `id` if there is none. Its write may
 * have failed or lost to another tab's, and each environment has its own.
 */
export async function storedInstallationId(
  { openRecord }: Records,
  prefix: string,
  id: string,
): Promise<string> {
  let found: string | undefined;
  const record = openRecord('installation', (data) => (found = toId(data)), { prefix });
  await record.loaded;
  if (!found && record.isRead()) record.save(() => id);
  return found ?? id;
}
