import { ConfigError } from '../model/config-error';
import { isEqual } from '../model/json-value';
import { ConfigKey, DerivedBasis, ReadableKey, Resolution } from '../keys/config-key';
import { KeyRules } from '../state/layers';
import { Candidate, resolveKey } from '../keys/resolve-key';

declare const ngDevMode: unknown;

interface Cell extends Resolution {
  /** The same as `details.value`, one step nearer for the hot path. */
  readonly value: unknown;
  readonly basis: unknown;
  revision: number;
}

/** Gives keys their values, decoding each once per change. */
export interface KeyReader extends KeyRules {
  /** The keys seen so far. */
  readonly keys: ReadonlyMap<string, ConfigKey>;
  readonly get: <T>(key: ReadableKey<T>) => T;
  readonly resolve: (key: ReadableKey) => Resolution;
  /** Makes a key known. A clash of names is an issue, or throws if the key is a declared one. */
  readonly register: (key: ReadableKey, isDeclared?: boolean, isImmediate?: boolean) => void;
  readonly revision: () => number;
  /** Marks every value as out of date at once, which is what makes activation atomic. */
  readonly invalidate: () => void;
}

/** What a reader needs from the layers. */
export interface KeyReaderHooks {
  /** Raw values for a key, best first. */
  readonly candidates: (key: ConfigKey) => readonly Candidate[];
  readonly context: () => DerivedBasis[1];
  /** A key was read that had not been registered. */
  readonly onLateKey: (key: ConfigKey) => void;
  readonly onIssue: (name: string, error: ConfigError) => void;
}

function areAlike(a: ConfigKey, b: ConfigKey): boolean {
  return isEqual({ ...a, decode: 0 }, { ...b, decode: 0 });
}

export function createKeyReader({
  candidates,
  context,
  onLateKey,
  onIssue,
}: KeyReaderHooks): KeyReader {
  const keys = new Map<string, ConfigKey>();
  const immediateNames = new Set<string>();
  // Weak, because a key made inside a component should go with it.
  const cells = new WeakMap<ReadableKey, Cell>();
  let revision = 0;

  const register: KeyReader['register'] = (key, isDeclared, isImmediate) => {
    if ('inputs' in key)
      return key.inputs.forEach((input) => register(input, isDeclared, isImmediate));
    const { name } = key;
    const known = keys.get(name);
    if (!known) keys.set(name, key);
    if (key.activation || isImmediate) immediateNames.add(name);
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && known && !areAlike(known, key)) {
      const message = `Two different keys are named "${name}". Declare it once and import it.`;
      const error = new ConfigError('duplicate-key', message);
      if (isDeclared) throw error;
      onIssue(name, error);
    }
  };

  function resolve(key: ReadableKey): Cell {
    const previous = cells.get(key);
    if (previous?.revision === revision) return previous;

    const isDerived = 'inputs' in key;
    if (!previous && !isDerived) {
      const known = keys.size + immediateNames.size;
      register(key);
      if (keys.size + immediateNames.size > known) {
        onLateKey(key);
        return resolve(key);
      }
    }
    const basis = isDerived
      ? [key.inputs.map((input) => resolve(input).details), context()]
      : candidates(key);
    if (previous && isEqual(previous.basis, basis)) {
      previous.revision = revision;
      return previous;
    }

    const { details, raw, isIssueInherited } = isDerived
      ? key.ɵresolve(basis as DerivedBasis, previous)
      : resolveKey(key, basis as Candidate[], previous);
    const cell = { details, raw, value: details.value, basis, revision };
    cells.set(key, cell);
    const { issue } = details;
    if (issue && !isIssueInherited && issue.message !== previous?.details.issue?.message) {
      onIssue(isDerived ? '' : key.name, issue);
    }
    return cell;
  }

  return {
    keys,
    immediateNames,
    register,
    resolve,
    get<T>(key: ReadableKey<T>): T {
      const cell = cells.get(key);
      return (cell !== undefined && cell.revision === revision ? cell : resolve(key)).value as T;
    },
    accepts(name, raw) {
      const key = keys.get(name);
      return key && !resolveKey(key, [['remote', raw]], cells.get(key)).details.issue;
    },
    revision: () => revision,
    invalidate: () => revision++,
  };
}
