import { CommandError, FINDINGS } from '../command';
import { Config, ConfigKind } from '../input/read-config';

/** What is known about one version. A target may know more. */
export interface Version {
  readonly version: number;
  readonly publishedAt: string;
  readonly description: string;
  readonly author?: string;
  readonly rollbackOf?: number;
}

/** A target as it was at one moment. A write builds on it, and fails if the target has moved on. */
export interface Head {
  /** The latest version, or 0 before the first. */
  readonly version: number;
  /** Whether apps get a config that no version holds, such as a file that was edited by hand. */
  readonly isUnrecorded: boolean;
  /** The target's own mark of this moment, if the number is not enough. */
  readonly etag?: string;
  /** The config that an edit builds on. An empty target has none. */
  read(as?: string): Promise<Config | undefined>;
  /** The config that apps get. It is the very object that `read` gives, unless a publish is unfinished. */
  readServed(as?: string): Promise<Config | undefined>;
}

/** The versions of a target, newest first. */
export interface History {
  readonly versions: readonly Version[];
  /** The version that apps get, if they get one of these. */
  readonly current: number | null;
  /** Why the current version is not the latest. */
  readonly problem?: string;
}

/** A version to be. */
export interface Draft extends Pick<Version, 'description' | 'author' | 'rollbackOf'> {
  readonly config: Config;
  readonly base: Head;
  /** Replaces a config that is unrecorded, is of another kind, or whose apps would refuse this. */
  readonly force?: boolean;
  /** Stores the text as it is, with its comments. */
  readonly isVerbatim?: boolean;
}

/** A place where a live config and its history are kept. Failures are `CommandError`s. */
export interface Target {
  /** Where the live config is, for messages. It never holds a credential. */
  readonly address: string;
  /** The only kind of config that the target can hold, if there is just one. */
  readonly kind?: ConfigKind;
  head(): Promise<Head>;
  history(limit?: number): Promise<History>;
  /** Reads an earlier version, and fails if there is none of that number. */
  read(version: number, as?: string): Promise<Config>;
  /** Fails if the target would refuse the draft. It stores nothing. */
  validate(draft: Draft): Promise<void>;
  /** Makes the draft the live config, or throws {@link LostRace}. */
  publish(draft: Draft): Promise<Version>;
}

/** Someone else wrote to the target first, and nothing of this write was kept. */
export class LostRace extends CommandError {
  constructor(base: number, latest?: number) {
    const state =
      latest === undefined
        ? `version ${base} is no longer the latest`
        : `the latest version is ${latest}, not ${base}`;
    super(
      FINDINGS,
      `Nothing was published: ${state}. Another publish came first; compare with "liveconfig diff", then try again.`,
    );
  }
}
