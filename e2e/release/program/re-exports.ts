import {
  allOf,
  anyOf,
  booleanKey,
  bytesKey,
  colorKey,
  ConfigError,
  customKey,
  dateKey,
  derivedKey,
  enumKey,
  httpSource,
  integerKey,
  jsonKey,
  listKey,
  not,
  numberKey,
  sseChannel,
  stringKey,
  urlKey,
} from 'ngx-liveconfig';
import * as core from 'ngx-liveconfig/core';

const again = {
  allOf,
  anyOf,
  booleanKey,
  bytesKey,
  colorKey,
  ConfigError,
  customKey,
  dateKey,
  derivedKey,
  enumKey,
  httpSource,
  integerKey,
  jsonKey,
  listKey,
  not,
  numberKey,
  sseChannel,
  stringKey,
  urlKey,
};

/** What the root entry point exports again can stand in for the original. */
export const originals: Pick<typeof core, keyof typeof again> = again;
