import { Records } from '../io/records';
import { Runtime } from '../io/runtime';
import { StoredRecord } from '../io/stored-record';
import { ConfigKey } from '../keys/config-key';
import { Candidate } from '../keys/resolve-key';
import { ConfigSnapshot } from '../model/config-snapshot';
import { SourceRequest } from '../model/config-source';
import { ConfigEvent, ConfigStatus, FetchResult } from '../model/config-status';
import { ConfigValues, freeze, isEqual, own, toJsonValue, valueAt } from '../model/json-value';
import { Answer, ConfigState, Rules, Transition } from '../state/config-state';
import { changedNames } from '../state/layers';
import { activated, movedTo, received, stepCame } from '../state/transitions';
import { Cache, createCache, Step } from './cache';
import { ConfigOptions } from './config-options';
import { Hooks } from './hooks';
import { createKeyReader, KeyReader } from './key-reader';
import { createStepClock, StepClock } from './step-clock';

/** The one owner of a client's state. */
export interface Store extends Pick<StepClock, 'steps'> {
  readonly state: () => ConfigState;
  readonly status: () => ConfigStatus;
  /** The context as sources get it. */
  readonly context: () => SourceRequest['context'];
  readonly reader: KeyReader;
  readonly hooks: ReadonlySet<Hooks>;
  /** Raw values for a name, best first. */
  readonly candidates: (name: string) => readonly Candidate[];
  /** The keys' own defaults under the bundled ones. */
  readonly defaults: () => ConfigSnapshot;
  /** The names that an activation would change. */
  readonly pendingNames: () => readonly string[];
  /** Takes a snapshot as if it had been fetched. */
  readonly receive: (answer: Answer) => FetchResult;
  /** Makes any snapshot the active one, past every hold, and then tells of the events. */
  readonly moveTo: (target: ConfigSnapshot, ...events: ConfigEvent[]) => void;
  /** Whether the step of a ramp has come and, unless the name is an immediate key's, been activated. */
  readonly isInForce: (at: number, name?: string) => boolean;
  /** Makes the steps from a time on follow the activation policy and the holds. */
  readonly offerSteps: (from: number) => void;
  /** Says that a plugin's candidates have changed. */
  readonly refresh: (...events: ConfigEvent[]) => void;
}

/** What the engine's own parts may do with the store, and plugins may not. */
export interface StoreControls extends Store, Pick<Cache, 'load' | 'forget'> {
  /** Does every effect of a change. Without `events`, the caller goes on to tell of another. */
  readonly commit: (transition: Transition, events?: readonly ConfigEvent[]) => void;
  readonly activate: () => readonly string[];
  readonly bundled: () => ConfigValues;
  /** What a key is to decode in place of a raw value. */
  readonly rawFor: (
    key: ConfigKey,
    raw: unknown,
    layer?: ConfigSnapshot,
    isFetched?: boolean,
  ) => unknown;
  readonly setDefaults: (values: ConfigValues) => void;
}

export function createStore(
  options: ConfigOptions,
  runtime: Runtime & Records,
  hooks: ReadonlySet<Hooks>,
  state: ConfigState,
  ordersPerContext: boolean | undefined,
  isMember: boolean,
  installation: StoredRecord,
): StoreControls {
  const { publish, publishSoon } = runtime;
  const { activation = 'immediate' } = options;
  let bundled = toJsonValue(options.defaults ?? {}) as ConfigValues;
  let defaults: ConfigSnapshot | undefined;
  let status: ConfigStatus;

  const context = (): SourceRequest['context'] => ({
    ...state.context,
    id: state.context.id || state.installationId,
  });

  function candidates(name: string): readonly Candidate[] {
    const { active, earlier } = state;
    const raw = freeze(valueAt(active.values, name));
    // Until a path's key is first used, earlier values are kept for its parent.
    const [parent] = name.split('.');
    const fromParent = (value: unknown): unknown => valueAt({ [parent]: value }, name);
    const older =
      raw === undefined ? [] : (own(earlier, name) ?? own(earlier, parent)?.map(fromParent) ?? []);
    let found: readonly Candidate[] = [
      ...[raw, ...older].map((value) => ['remote', value] as const),
      ['default', valueAt(bundled, name)],
    ];
    for (const hook of hooks) found = hook.candidates?.(name, found) ?? found;
    return found;
  }

  const { steps, hasCome } = createStepClock(runtime, () => state.isSuspended, offerSteps);

  const isInForce: Store['isInForce'] = (at, name) =>
    hasCome(at) && (at < (state.stepsWaitFrom ?? Infinity) || reader.immediateNames.has(name!));

  function offerSteps(from: number): void {
    commit(stepCame(from));
    reader.invalidate();
    if (activation === 'immediate') activate();
    else publish();
  }

  /** The names for which a step waits that changes what their key decodes. */
  function waitingForStep(): string[] {
    if (state.stepsWaitFrom === undefined) return [];
    return [...reader.keys.values()].flatMap((key) => {
      const raw = valueAt(state.active.values, key.name);
      return isEqual(rawFor(key, raw), rawFor(key, raw, undefined, true)) ? [] : key.name;
    });
  }

  function rawFor(
    { name, type, activation, ɵforUser }: ConfigKey,
    raw: unknown,
    layer?: ConfigSnapshot,
    isFetched?: boolean,
  ): unknown {
    if (raw === undefined) return raw;
    if (ɵforUser)
      return ɵforUser(
        raw,
        isFetched ? hasCome : (at) => isInForce(at, name),
        name,
        state.context.id || (installation.hasAnswered() ? state.installationId : ''),
      );
    // A key for text reads a number as the file has it: 1.10 is not 1.1.
    const { meta, values } = layer ?? state[activation ? 'fetched' : 'active'];
    const written = /string|list/.test(type) && meta?.['written'];
    return (
      (written && raw === valueAt(values, name) && valueAt(written as ConfigValues, name)) || raw
    );
  }

  const reader = createKeyReader({
    candidates: (key) => candidates(key.name).map(([source, raw]) => [source, rawFor(key, raw)]),
    context,
    onLateKey(key) {
      defaults = undefined;
      // This is inside a read, where nobody may be told of a change.
      publishSoon(...(key.activation ? move(movedTo()) : []));
    },
    onIssue: (name, error) => publishSoon({ type: 'key-issue', name, error }),
  });

  /** Holds are asked once, so that a transition does the same when it is made again. */
  function withRules(transition: Transition): Step {
    let isHeld: boolean | undefined;
    const rules: Rules = {
      ...reader,
      activation,
      ordersPerContext,
      changedStandIns,
      isHeld: (snapshot) => (isHeld ??= [...hooks].some(({ hold }) => hold?.(snapshot))),
    };
    return (state) => transition(state, rules);
  }

  function setState(next: ConfigState, step?: Step): void {
    const last = state;
    state = next;
    // Plugins read the fetched layer for immediate keys.
    const inputs = ['active', 'fetched', 'earlier', 'context', 'stepsWaitFrom'] as const;
    if (inputs.some((part) => next[part] !== last[part])) reader.invalidate();
    cache.follow(last, step);
  }

  const commit: StoreControls['commit'] = (transition, events) => {
    const step = withRules(transition);
    setState(step(state), step);
    if (events) publish(...events);
  };

  const cache = createCache(
    runtime,
    {
      state: () => state,
      commit,
      replay: (base, first, steps) =>
        setState(steps.reduce((next, step) => step(next), withRules(first)(base))),
    },
    // The values of a combination's member are stored as part of the combination's.
    options.loadMode !== 'remote-only' && !isMember,
    options.maxCacheAge,
  );

  function changedStandIns(from: ConfigSnapshot, to: ConfigSnapshot): string[] {
    return [...hooks].flatMap(({ standIns }) =>
      standIns && from !== to
        ? [...reader.keys.keys()].filter(
            (name) =>
              !reader.immediateNames.has(name) &&
              !isEqual(standIns(name, from), standIns(name, to)),
          )
        : [],
    );
  }

  function namesChangedIn(from: ConfigSnapshot, to: ConfigSnapshot, stepped: string[]): string[] {
    const names = changedNames(from.values, to.values, reader.keys);
    return [...new Set([...names, ...changedStandIns(from, to), ...stepped])];
  }

  /** Commits a change of the active layer, and returns the event that the caller is to tell. */
  function move(transition: Transition): (ConfigEvent & { type: 'activated' })[] {
    const { active } = state;
    const waiting = waitingForStep();
    commit(transition);
    const stepped = state.stepsWaitFrom === undefined ? waiting : [];
    const names = namesChangedIn(active, state.active, stepped);
    // Reading the changed keys now reports a bad value even if the app never asks for it.
    for (const name of names) {
      const key = reader.keys.get(name);
      if (key) reader.resolve(key);
    }
    return names.length ? [{ type: 'activated', names, version: state.active.version }] : [];
  }

  function activate(): readonly string[] {
    const events = move(activated);
    publish(...events);
    return events[0]?.names ?? [];
  }

  function refresh(...events: ConfigEvent[]): void {
    reader.invalidate();
    publish(...events);
  }

  for (const key of Object.values(options.keys ?? {})) reader.register(key, true);
  // A rollout waits for the installation id.
  if (!installation.hasAnswered()) void installation.loaded.then(() => refresh());

  return {
    state: () => state,
    context,
    reader,
    hooks,
    candidates,
    commit,
    refresh,
    bundled: () => bundled,
    rawFor,
    steps,
    isInForce,
    offerSteps,
    load: cache.load,
    forget: cache.forget,
    status() {
      const { origin, requests, startupDuration } = state;
      let next: ConfigStatus = {
        origin,
        fetch: requests.fetch,
        loading: origin === 'default' && (startupDuration === undefined || !!state.isSwitching),
        lastSuccessAt: state.sync?.at,
        lastError: requests.lastError,
        startupDuration,
        lateSuccess: !!state.lateSuccess,
      };
      for (const hook of hooks) next = { ...next, ...hook.status?.(next) };
      return isEqual(status, next) ? status : (status = Object.freeze(next));
    },
    defaults: () =>
      (defaults ??= Object.freeze({
        values: Object.freeze(
          Object.fromEntries(
            [
              ...[...reader.keys].map(([name, key]) => [
                name,
                valueAt(bundled, name) ?? key.defaultValue,
              ]),
              ...Object.entries(bundled),
            ].filter(([, value]) => value !== undefined && value !== null),
          ),
        ),
      })),
    setDefaults(values) {
      bundled = toJsonValue(values) as ConfigValues;
      defaults = undefined;
      refresh();
    },
    receive(given) {
      let answer: Answer | undefined = given;
      for (const { inspect } of hooks) if (answer && inspect) answer = inspect(answer);
      if (!answer) return { outcome: 'throttled' };
      const { sync, fetched } = state;
      const events = move(received(answer));
      const isSame = sync && !changedNames(fetched.values, state.fetched.values).length;
      const outcome = isSame ? 'unchanged' : 'updated';
      publish({ type: 'fetched', outcome, version: state.fetched.version }, ...events);
      return { outcome };
    },
    activate,
    pendingNames: () => namesChangedIn(state.active, state.fetched, waitingForStep()),
    moveTo: (target, ...events) => publish(...move(movedTo(target)), ...events),
  };
}
