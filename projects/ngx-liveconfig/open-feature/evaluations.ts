import type { EvaluationContext, Provider } from '@openfeature/web-sdk';
import { ConfigKey, SourceRequest } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { evaluateFlag, Evaluation } from './evaluate-flag';

/** `a.b` and `a` for `a.b.c`. */
function parentsOf(name: string): string[] {
  const dot = name.lastIndexOf('.');
  return dot > 0 ? [name.slice(0, dot), ...parentsOf(name.slice(0, dot))] : [];
}

/** What a provider has said for one context since it was last asked for all keys. */
export class Evaluations {
  readonly flags = new Map<string, Evaluation>();
  readonly #askedWithKey = new Set<string>();

  constructor(
    readonly context: SourceRequest['context'],
    readonly attributes: EvaluationContext,
    private readonly keys: ReadonlyMap<string, ConfigKey>,
  ) {}

  /** Whether the provider has known any of the flags. */
  get hasAny(): boolean {
    for (const { errorCode, isUnknown } of this.flags.values()) {
      if (!errorCode && !isUnknown) return true;
    }
    return false;
  }

  /** A name that was read without a key is asked for again once a key gives it a type. */
  has(name: string): boolean {
    return (this.keys.has(name) ? this.#askedWithKey : this.flags).has(name);
  }

  /** Evaluates a name, and for a path that is no flag, the flags that it may lead into. */
  add(provider: Provider, name: string): void {
    for (const flag of [name, ...parentsOf(name)]) {
      const key = this.keys.get(flag);
      if (!this.has(flag)) this.flags.set(flag, evaluateFlag(provider, this.attributes, flag, key));
      if (key) this.#askedWithKey.add(flag);
      const { found, errorCode } = this.flags.get(flag)!;
      if (found || errorCode) return;
    }
  }

  /** The flag that decides a name, and the name's value in it. */
  lookUp(name: string): Evaluation & { readonly flag?: string; readonly value?: unknown } {
    for (const flag of [name, ...parentsOf(name)]) {
      const { found, errorCode } = this.flags.get(flag) ?? {};
      const value = found && ɵjson.valueAt({ [flag]: found.details.value }, name);
      if (found || errorCode) return { flag, found, errorCode, value };
    }
    return {};
  }
}
