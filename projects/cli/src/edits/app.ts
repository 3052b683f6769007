import { ConfigKey } from 'ngx-liveconfig/core';
import { PolicySource } from '../check/policy-source';

/** What an edit knows about the app that reads the config. */
export interface App {
  readonly keys?: readonly ConfigKey[];
  readonly policy: PolicySource;
  /** Adds a name even if it looks like a slip for another. */
  readonly force?: boolean;
}
