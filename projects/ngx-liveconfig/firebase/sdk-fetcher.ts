import { ConfigValues, SourceSnapshot } from 'ngx-liveconfig/core';
import { Sdk } from './load-sdk';
import { fetchDirectly, SdkAnswer, storedSignalNames } from './sdk-internals';

const ROLLOUT_PREFIX = '_exp_rollout';
// The SDK says that it is throttled only when its own timeout ends, so that must come first.
const TIMEOUT_SHARE = 0.9;

/** One request to Firebase. */
export interface SdkRequest {
  readonly signals: Readonly<Record<string, string>>;
  readonly signal: AbortSignal;
  /** The client's timeout. */
  readonly timeout: number;
}

function toSnapshot(answer?: SdkAnswer): SourceSnapshot {
  const experiments = (answer?.experiments ?? [])
    .filter(({ experimentId }) => !experimentId.startsWith(ROLLOUT_PREFIX))
    .map(({ experimentId, variantId, affectedParameterKeys = [] }) => [
      experimentId,
      { variant: variantId, names: affectedParameterKeys },
    ]);
  return {
    // The client rejects an answer that has no values.
    values: answer?.config as ConfigValues,
    version: answer?.templateVersion,
    sequence: Number(answer?.templateVersion) || undefined,
    meta: experiments.length > 0 ? { experiments: Object.fromEntries(experiments) } : undefined,
  };
}

async function fetchPublicly({ api, instance }: Sdk, timeout: number): Promise<SourceSnapshot> {
  const { settings } = instance;
  instance.settings = {
    // At 0 the SDK would still answer from its cache after the clock was set back.
    minimumFetchIntervalMillis: -Infinity,
    fetchTimeoutMillis: Math.min(timeout * TIMEOUT_SHARE, 2 ** 31 - 1),
  };
  const fetched = api.fetchConfig(instance);
  // The SDK has read them by now, and the app's own calls keep the app's settings.
  instance.settings = settings;
  await fetched;
  await api.activate(instance);
  const remote = Object.entries(api.getAll(instance)).filter(([, v]) => v.getSource() === 'remote');
  return { values: Object.fromEntries(remote.map(([name, value]) => [name, value.asString()])) };
}

/** Fetches through the SDK, past its interval. Rejects with the SDK's own errors. */
export function createSdkFetcher(): (sdk: Sdk, request: SdkRequest) => Promise<SourceSnapshot> {
  const sentNames = new Set<string>();
  let queue: Promise<unknown> = Promise.resolve();

  /** The SDK merges signals into those it has stored, and its stream fetches with them too. */
  async function replaceSignals({ api, instance }: Sdk, request: SdkRequest): Promise<void> {
    const stored = await storedSignalNames(instance);
    request.signal.throwIfAborted();
    const removed = Object.fromEntries([...stored, ...sentNames].map((name) => [name, null]));
    for (const name of Object.keys(request.signals)) sentNames.add(name);
    await api.setCustomSignals(instance, { ...removed, ...request.signals });
  }

  return async (sdk, request) => {
    const { api, instance } = sdk;
    await replaceSignals(sdk, request);
    const direct = fetchDirectly(instance, api.fetchConfig, request.signals, request.signal);
    if (direct) {
      const snapshot = toSnapshot(await direct);
      // Activation tells Analytics of experiments and the stream of the version. Values need neither.
      await api.activate(instance).catch(() => undefined);
      return snapshot;
    }
    // A public fetch cannot be aborted, and a late answer would pass for the next user's.
    const result = queue.then(() => {
      request.signal.throwIfAborted();
      return fetchPublicly(sdk, request.timeout);
    });
    queue = result.catch(() => undefined);
    return result;
  };
}
