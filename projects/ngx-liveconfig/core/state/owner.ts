import { ConfigContext } from '../model/config-context';
import { isEqual } from '../model/json-value';

/** The user of an adopted record that names none. It goes to the first user whom the app names. */
export const ANYONE = '*';

/** Whose values a client holds. */
export interface Owner {
  /** The app and the environment, as the start of their records' names. */
  readonly prefix: string;
  /** The source's address or id, if it has one. */
  readonly source?: string;
  /** The id and the environment, if the source answers per context. */
  readonly user?: string;
}

/** The name in storage of a record of this app and environment. */
export function recordName(
  { appId = 'app', environment = 'default' }: ConfigContext = {},
  name: string,
): string {
  return ['liveconfig', appId, environment, name].map(encodeURIComponent).join(':');
}

/** Owners with the same place share their records, which then say whose user they hold. */
export function placeOf({ prefix, source }: Owner): string {
  return prefix + source;
}

/** Whether a context only adds to an earlier one, as when an app learns who and where it is. */
export function fillsIn(earlier: ConfigContext, later: ConfigContext): boolean {
  return isEqual({ ...later, ...earlier }, later);
}
