import { HttpError } from './route';

const MAX_USERS = 1000;
const MAX_BYTES = 16 * 1024 * 1024;
// What a map entry costs beyond its text, so that tiny entries are bounded too.
const ENTRY_BYTES = 100;

/** The body of a PATCH. A `value` of `null` removes the name. */
export interface Write {
  readonly name: string;
  readonly value: unknown;
  readonly device: string;
  readonly sequence: number;
}

interface Account {
  /** JSON text by name. */
  readonly values: Map<string, string>;
  /** The last sequence by device and name. It outlives a removal, which a late write must not undo. */
  readonly sequences: Map<string, number>;
}

const sizeOf = (text: string): number => ENTRY_BYTES + Buffer.byteLength(text);

/** Users' preferences, in a bounded amount of memory. */
export class ServedPreferences {
  readonly #accounts = new Map<string, Account>();
  #bytes = 0;

  /** A user's values as a JSON object. */
  read(user: string): string {
    const values = [...(this.#accounts.get(user)?.values ?? [])];
    return `{${values.map(([name, text]) => `${JSON.stringify(name)}:${text}`).join()}}`;
  }

  /** Applies a write, unless its device has sent the same or a later one to that name. */
  write(user: string, { name, value, device, sequence }: Write): void {
    const known = this.#accounts.get(user);
    const account: Account = known ?? { values: new Map(), sequences: new Map() };
    const sender = JSON.stringify([device, name]);
    const last = account.sequences.get(sender);
    if (last !== undefined && sequence <= last) return;

    const text = value === null ? undefined : JSON.stringify(value);
    const held = account.values.get(name);
    const growth =
      (known ? 0 : sizeOf(user)) +
      (last === undefined ? sizeOf(sender) : 0) +
      (text ? sizeOf(name + text) : 0) -
      (held ? sizeOf(name + held) : 0);
    if (this.#bytes + growth > MAX_BYTES || (!known && this.#accounts.size >= MAX_USERS)) {
      // Not 413, which would make the client give the write up.
      throw new HttpError(
        507,
        'Preferences are limited to 1,000 users and 16 MiB. Restart to clear them.',
      );
    }
    this.#bytes += growth;
    this.#accounts.set(user, account);
    account.sequences.set(sender, sequence);
    if (text) account.values.set(name, text);
    else account.values.delete(name);
  }
}
