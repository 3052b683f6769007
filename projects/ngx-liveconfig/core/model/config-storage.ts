/** Strings by name, synchronous or not. `localStorage` and a localforage instance fit as they are. */
export interface ConfigStorage {
  getItem(name: string): string | null | undefined | PromiseLike<unknown>;
  setItem(name: string, text: string): unknown;
  removeItem(name: string): unknown;
  /** For asynchronous storage: a copy that can be had at once. The newer of the two wins. */
  ɵpeekItem?(name: string): string | null | undefined;
}
