/** Strings by name, synchronous or not. `localStorage` and a localforage instance fit as they are. */
export interface ConfigStorage {
  getItem(name: string): string | null | undefined | PromiseLike<unknown>;
  setItem(name: string, text: string): unknown;
  removeItem(name: string): unknown;
  /** For asynchronous storage: synchronous copies of what it is given. The newer of the two wins. */
  readonly ɵmirror?: ConfigStorage;
}
