import { VersionRecord } from './layout';

/** Holds the files of the layout, and decides which of several writers gets a number. */
export interface VersionStore {
  /** Where a file of the layout is, for messages. */
  addressOf(path: string): string;
  /** A file's content, or nothing if there is no such file. */
  read(path: string): Promise<Buffer | undefined>;
  /** The highest number that is taken, or 0. */
  latest(): Promise<number>;
  /** Every version's number, newest first. */
  numbers(): Promise<number[]>;
  /** Whether a version has its number but has not yet become the current file. */
  isPending(version: number): Promise<boolean>;
  /** For a store in which no two versions may have the same bytes: the text to store instead. */
  distinguish?(text: string, version: number): string;
  /**
   * Takes the record's number and makes the text the current file, or throws `LostRace`.
   * `seenHash` is that of the current file as the writer saw it, if there was one.
   */
  add(record: VersionRecord, text: string, seenHash?: string): Promise<void>;
}
