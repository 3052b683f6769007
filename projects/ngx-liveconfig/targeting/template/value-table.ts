import { Branch, Parameter } from './read-parameters';

/** In place of a condition's priority, for a default value. */
export const ALWAYS = -1;

/**
 * The branches of all parameters in a row, as parallel lists. Going through these is several times
 * faster than following objects, above all before the engine has optimised anything.
 */
export interface ValueTable {
  /** By parameter. */
  readonly names: readonly string[];
  /** By parameter: the row after its last branch. */
  readonly ends: Int32Array;
  /** By row. */
  readonly branches: readonly Branch[];
  /** By row: the priority of the branch's condition. */
  readonly priorities: Int32Array;
  /** By row: the branch's text, if that is the same for every user. */
  readonly texts: readonly (string | undefined)[];
}

export function tabulate(parameters: readonly Parameter[]): ValueTable {
  const branches = parameters.flatMap((parameter) => parameter.branches);
  let end = 0;
  return {
    names: parameters.map(({ name }) => name),
    ends: Int32Array.from(parameters, (parameter) => (end += parameter.branches.length)),
    branches,
    priorities: Int32Array.from(branches, ({ condition }) => condition?.priority ?? ALWAYS),
    texts: branches.map(({ value }) => (value.form === 'value' ? value.value : undefined)),
  };
}
