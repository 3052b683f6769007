import {
  ConfigContext,
  ConfigError,
  ConfigSource,
  ConfigValues,
  SourceSnapshot,
} from 'ngx-liveconfig/core';
import { ɵEngine, ɵio, ɵjson } from 'ngx-liveconfig/internal';
import { assertText, bearer, PerRequest, valueFor } from '../source-options';
import { askWithPin, refetchPastPin } from './unity-pin';

// The release of Unity's own client whose requests these follow.
const PACKAGE_VERSION = '4.0.2+RCR';
const PLATFORMS = { web: 'WebGLPlayer', ios: 'IPhonePlayer', android: 'Android' };

/** Options of {@link unitySource}. */
export interface UnitySourceOptions {
  readonly projectId: string;
  /** The environment's id, not its name. */
  readonly environmentId?: PerRequest<string | undefined>;
  /** The player's access token from Unity Authentication. */
  readonly token?: PerRequest<string | null | undefined>;
  readonly playerId?: PerRequest<string | undefined>;
  /** Unity's `userId`. Default: the context's `id`, for which the installation id stands in. */
  readonly installationId?: PerRequest<string | undefined>;
  readonly customUserId?: PerRequest<string | undefined>;
  /** What conditions read as `user.*`. Default: the context's `userProperties`. */
  readonly userAttributes?: PerRequest<ConfigValues>;
  /** What conditions read as `app.*`. Default: the context's `signals`. */
  readonly appAttributes?: PerRequest<ConfigValues>;
  /** What conditions read as `unity.*`, laid over the context's platform, version and language. */
  readonly unityAttributes?: PerRequest<ConfigValues>;
  /** Default: `'settings'`. */
  readonly configType?: string;
  /** For a proxy. Default: `https://config.services.api.unity.com/settings`. */
  readonly url?: string;
}

function describeDevice({ platform = 'web', appVersion, language }: ConfigContext): ConfigValues {
  return {
    platform: ɵjson.own(PLATFORMS, platform) ?? platform,
    appVersion,
    language: language?.split(/[-_]/)[0].toLowerCase(),
  };
}

/** A header cannot carry every character that an id can. The body has the id as it is. */
function idHeader(name: string, id: string | undefined): Record<string, string> {
  return id ? { [name]: id.replace(/[^ -~]+/g, encodeURIComponent) } : {};
}

function readSettings(body: unknown, configType: string): SourceSnapshot {
  const { configs, metadata } = ɵjson.isRecord(body) ? body : {};
  const values =
    ɵjson.isRecord(configs) && (Object.keys(configs).length ? ɵjson.own(configs, configType) : {});
  if (!ɵjson.isRecord(values)) {
    throw new ConfigError('invalid-payload', `Unity's answer has no "configs.${configType}".`);
  }
  const { assignmentId, configAssignmentHash, environmentId } = ɵjson.isRecord(metadata)
    ? metadata
    : {};
  return { values, meta: { assignmentId, configAssignmentHash, environmentId } };
}

/**
 * Reads Unity Remote Config. A snapshot's `meta` has `assignmentId`, `configAssignmentHash` and
 * `environmentId`. The hash is sent back only while the client is pinned. The requests follow the
 * source of Unity's own client, version 4.0.2.
 */
export function unitySource(options: UnitySourceOptions): ConfigSource {
  assertText(options?.projectId, 'projectId', 'unitySource');
  const { projectId, configType = 'settings' } = options;
  const url = options.url ?? 'https://config.services.api.unity.com/settings';
  const source: ɵEngine['source'] = {
    perContext: true,
    ɵidentify(context, baseHref) {
      const { environmentId: given } = options;
      // A function may be async, and is taken to follow the context's environment.
      const environment = typeof given === 'function' ? context.environment : given;
      return [ɵio.addressOf(url, baseHref), projectId, environment, configType].join(' ');
    },
    ɵplugin: refetchPastPin,
    async fetch({ context, signal, fetch, ɵengine }) {
      const read = <T>(option: PerRequest<T>): Promise<T> => valueFor(option, context);
      // This comes first, since the sign-in that gives a token is what gives the player an id.
      const token = await read(options.token);
      const userId = (await read(options.installationId)) || context.id;
      const playerId = await read(options.playerId);
      const question = {
        projectId,
        userId,
        playerId,
        customUserId: await read(options.customUserId),
        environmentId: await read(options.environmentId),
        configType,
        isDebugBuild: false,
        packageVersion: PACKAGE_VERSION,
        attributes: {
          unity: { ...describeDevice(context), ...(await read(options.unityAttributes)) },
          app: (await read(options.appAttributes)) ?? context.signals ?? {},
          user: (await read(options.userAttributes)) ?? context.userProperties ?? {},
        },
      };
      const headers = {
        'Content-Type': 'application/json',
        ...bearer(token),
        ...idHeader('unity-installation-id', userId),
        ...idHeader('unity-player-id', playerId),
      };
      return askWithPin(async (configAssignmentHash) => {
        const body = JSON.stringify({ ...question, configAssignmentHash });
        const answer = await ɵio.requestJson(fetch, url, { method: 'POST', signal, headers, body });
        return readSettings(answer.body, configType);
      }, ɵengine);
    },
  };
  return source;
}
