import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵEngine, ɵjson, ɵMembership } from 'ngx-liveconfig/internal';

type Candidates = ReturnType<ɵEngine['candidates']>;

/**
 * The values of keys that were evaluated inside their first read, where no layer may change. They
 * stand in until the active layer has them, so that a guard of a lazy route decides rightly.
 */
export class FirstValues {
  readonly #values = new Map<string, unknown>();
  /** The active values that these add to. */
  #base?: ConfigValues;

  constructor(private readonly membership: ɵMembership) {}

  has(name: string): boolean {
    return this.#values.has(name) && this.#base === this.membership.app.state().active.values;
  }

  /** Takes a value, `undefined` for none, unless it would have had to wait for activation. */
  offer(name: string, value: unknown): void {
    const { app, rankOf, partOf } = this.membership;
    const { active, fetched } = app.state();
    const held = ɵjson.valueAt(active.values, name);
    if (ɵjson.isEqual(held, value)) return;
    const isNew = held === undefined;
    const isOwn = !isNew && ɵjson.valueAt(partOf(active)?.values ?? {}, name) !== undefined;
    const wins = rankOf(name) ? isNew : value !== undefined || isOwn;
    const isFree = (): boolean =>
      (app.options.activation ?? 'immediate') === 'immediate' &&
      ![...app.hooks].some(({ hold }) => hold?.(fetched));
    const isDue =
      app.reader.immediateNames.has(name) || (!this.#waitingNames().length && (isNew || isFree()));
    if (!wins || !isDue) return;
    if (this.#base !== active.values) this.#values.clear();
    this.#base = active.values;
    this.#values.set(name, value);
  }

  candidates(name: string, below: Candidates): Candidates {
    if (!this.has(name)) return below;
    const value = this.#values.get(name);
    const rest = value === undefined ? below.filter(([source]) => source !== 'remote') : below;
    return [['remote', value], ...rest];
  }

  /** The app has these values already, so they are not left pending under any policy. */
  activate(): void {
    const { app } = this.membership;
    const waiting = this.#values.size ? this.#waitingNames() : [];
    const isShown = (name: string): boolean =>
      this.has(name) ||
      [...this.#values.keys()].some((path) => path.startsWith(`${name}.`) && this.has(path));
    if (waiting.length && waiting.every(isShown)) app.moveTo(app.state().fetched);
  }

  #waitingNames(): string[] {
    const { active, fetched } = this.membership.app.state();
    return ɵjson.changedNames(active.values, fetched.values);
  }
}
