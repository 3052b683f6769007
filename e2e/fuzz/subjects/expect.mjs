import { ConfigError } from 'ngx-liveconfig/core';

// An engine's own words mean that the input got past the checks, and tell its author nothing.
const ENGINE_WORDS =
  /Cannot (read|convert|destructure|use)|is not (a function|iterable)|call stack|Invalid (string|array) length/;

export function expect(isMet, problem) {
  if (!isMet) throw new Error(String(problem).slice(0, 600));
}

export function expectClear(message) {
  expect(typeof message === 'string' && message, 'An error has no message.');
  expect(!ENGINE_WORDS.test(message), `An error is unclear: ${message}`);
}

export function expectClearError(error) {
  expect(error instanceof ConfigError, `Not a ConfigError: ${error}`);
  expectClear(error.message);
}

/** Each named field is missing or of the type. A number is finite. */
export function expectTypes(record, type, ...fields) {
  for (const field of fields) {
    const value = record[field];
    const fits = type === 'number' ? Number.isFinite(value) : typeof value === type;
    expect(value === undefined || fits, `"${field}" is no ${type} but of type ${typeof value}.`);
  }
}
