import { ConfigError } from '../../model/config-error';
import { own } from '../../model/json-value';

/** A source's name, or several: the first that has a value wins. */
export type SourceRoute<Name extends string = string> = Name | readonly Name[];

/** Options of {@link combineSources}. */
export interface CombineOptions<Name extends string = string> {
  /** The route of single names. */
  readonly keys?: Readonly<Record<string, SourceRoute<Name>>>;
  /** The route of names that start with a prefix. The longest prefix counts. */
  readonly prefixes?: Readonly<Record<string, SourceRoute<Name>>>;
  /** The route of every other name. Default: all sources, in the order given. */
  readonly default?: SourceRoute<Name>;
  /** Milliseconds for which one source's answer waits for the others. Default: 2,000. */
  readonly timeout?: number;
}

/** The sources that may give a name its value, best first. */
export type RouteOf = (name: string) => readonly string[];

export function createRouter(sources: readonly string[], options: CombineOptions): RouteOf {
  const { keys = {}, prefixes = {}, default: rest = sources } = options;
  const unknown = [rest, ...Object.values(keys), ...Object.values(prefixes)]
    .flat()
    .find((name) => !sources.includes(name));
  if (!sources.length || unknown !== undefined) {
    const problem = sources.length
      ? `has no source "${unknown}". It has: ${sources.join(', ')}`
      : 'needs at least one source';
    throw new ConfigError('invalid-option', `combineSources() ${problem}.`);
  }
  const longestFirst = Object.entries(prefixes).sort(([a], [b]) => b.length - a.length);
  return (name) => {
    const route =
      own(keys, name) ?? longestFirst.find(([prefix]) => name.startsWith(prefix))?.[1] ?? rest;
    return typeof route === 'string' ? [route] : route;
  };
}
