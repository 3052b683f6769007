import type { EvaluationContext, Provider } from '@openfeature/web-sdk';
import { ConfigSource, SourceRequest } from 'ngx-liveconfig/core';
import { ɵEngine, ɵio } from 'ngx-liveconfig/internal';
import { OpenFeatureFlag } from './flag-snapshot';
import { assertProvider, ProviderDriver } from './provider-driver';
import { ProviderSession } from './provider-session';

/** Options of {@link openFeatureSource}. */
export interface OpenFeatureSourceOptions {
  /**
   * The evaluation context, laid over `{ targetingKey: id }`. Default: the context's other fields,
   * with `userProperties` and `signals` at the top level.
   */
  readonly context?: (
    context: SourceRequest['context'],
  ) => EvaluationContext | PromiseLike<EvaluationContext>;
  /**
   * Says which flags' variants count for exposure. Default: those whose reason has `SPLIT` or
   * `experiment`.
   */
  readonly isExperiment?: (flag: OpenFeatureFlag) => boolean;
}

function attributesOf({ userProperties, signals, ...fields }: SourceRequest['context']): object {
  const all = Object.entries({ ...fields, id: undefined, ...userProperties, ...signals });
  // LaunchDarkly's provider throws on a null.
  return Object.fromEntries(
    all.filter(([name, value]) => name !== 'targetingKey' && value !== undefined && value !== null),
  );
}

/**
 * Takes values from an OpenFeature web provider, which it initializes, tells of each context,
 * listens to and closes. It evaluates the declared keys, and any other at its first use. A function
 * makes one provider for each client, as a server needs, and may load it lazily.
 *
 * `fetch()` evaluates the flags again, but cannot make a provider ask its service. Renders that
 * share one instance take turns, only the latest hears its events, and it is closed whenever none
 * is left, which not every provider survives.
 */
export function openFeatureSource(
  provider: Provider | (() => Provider | PromiseLike<Provider>),
  options: OpenFeatureSourceOptions = {},
): ConfigSource {
  const isFactory = typeof provider === 'function';
  if (!isFactory) assertProvider(provider);
  const { context: toAttributes = attributesOf } = options;
  const { isExperiment = ({ reason = '' }) => /split|experiment/i.test(reason) } = options;
  let shared: ProviderDriver | undefined;

  function openDriver(): ProviderDriver {
    if (isFactory) return new ProviderDriver(provider);
    if (!shared || shared.isClosed) shared = new ProviderDriver(() => provider, shared);
    return shared;
  }

  const sessionOf = ɵio.perClient(
    'openFeatureSource',
    (engine) => new ProviderSession(engine, openDriver, isExperiment),
  );
  const source: ɵEngine['source'] = {
    perContext: true,
    ɵidentify: () => `open-feature:${isFactory ? '' : (provider.metadata?.name ?? '')}`,
    ɵplugin: (engine) => sessionOf(engine).hooks,
    async fetch(request) {
      const session = sessionOf(request.ɵengine);
      const { context } = request;
      return session.fetch(request, { targetingKey: context.id, ...(await toAttributes(context)) });
    },
  };
  return source;
}
