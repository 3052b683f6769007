import {
  EvaluationContext,
  FlagValue,
  Hook,
  InMemoryProvider,
  Provider,
  ResolutionDetails,
} from '@openfeature/web-sdk';
import { ConfigOptions } from 'ngx-liveconfig/core';
import { openFeatureSource } from 'ngx-liveconfig/open-feature';
import { current, World } from './world';

type FlagConfiguration = NonNullable<ConstructorParameters<typeof InMemoryProvider>[0]>;

/** Flags of the SDK's in-memory provider, each with one variant. */
export function flagsOf(values: Record<string, unknown>): FlagConfiguration {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [
      name,
      { variants: { only: value }, defaultVariant: 'only', disabled: false },
    ]),
  ) as FlagConfiguration;
}

/** Like a vendor's, it answers for the context that it last loaded. Its flag `user` names that. */
export class FakeProvider implements Provider {
  metadata = { name: 'fake' };
  hooks: Hook[] = [];
  readonly events = new InMemoryProvider().events;
  readonly calls: string[] = [];
  readonly evaluated: string[] = [];
  /** Stands for the request of `initialize` and `onContextChange`. */
  load: (context: EvaluationContext) => unknown = () => undefined;
  /** Whole answers by flag. An error is thrown. */
  answers: Record<string, ResolutionDetails<FlagValue> | Error> = {};
  context?: EvaluationContext;

  constructor(public values: Record<string, unknown> = {}) {}

  async initialize(context: EvaluationContext) {
    this.calls.push(`initialize ${context.targetingKey}`);
    await this.load(context);
    this.context = context;
  }

  async onContextChange(last: EvaluationContext, next: EvaluationContext) {
    this.calls.push(`change ${last.targetingKey} ${next.targetingKey}`);
    await this.load(next);
    this.context = next;
  }

  async onClose() {
    this.calls.push('close');
  }

  resolveBooleanEvaluation = this.#resolve;
  resolveNumberEvaluation = this.#resolve;
  resolveStringEvaluation = this.#resolve;
  resolveObjectEvaluation = this.#resolve;

  #resolve<T>(name: string, fallback: T): ResolutionDetails<T> {
    this.evaluated.push(name);
    const answer = Object.hasOwn(this.answers, name) && this.answers[name];
    if (answer instanceof Error) throw answer;
    const flags = flagsOf({ user: this.context?.targetingKey, ...this.values });
    const details =
      answer || new InMemoryProvider(flags).resolveObjectEvaluation(name, fallback as FlagValue);
    return details as ResolutionDetails<T>;
  }
}

/** A world whose source is a provider, for the user `ann`. */
export class ProviderWorld extends World {
  provider = new FakeProvider();

  get status() {
    return current(this.client.status$);
  }

  override options(options?: Partial<ConfigOptions>): ConfigOptions {
    const source = openFeatureSource(this.provider);
    return super.options({ source, context: { id: 'ann' }, ...options });
  }

  /** Launches with a new provider. */
  launchWith(
    values: Record<string, unknown>,
    options?: Partial<ConfigOptions>,
    setup?: Partial<FakeProvider>,
  ) {
    this.provider = Object.assign(new FakeProvider(values), setup);
    return this.launch(options);
  }

  async emit(
    event: 'READY' | 'STALE' | 'ERROR' | 'CONFIGURATION_CHANGED',
    details?: { message: string },
  ) {
    this.provider.events.emit(`PROVIDER_${event}` as never, details);
    await this.clock.advance(0);
  }

  change(values: Record<string, unknown>) {
    this.provider.values = values;
    return this.emit('CONFIGURATION_CHANGED');
  }

  issues() {
    return this.eventsOf('source-issue').map(({ error }) => error.message);
  }
}

export const offline = () => Promise.reject(new Error('No network'));
export const hanging = () => new Promise(() => undefined);
