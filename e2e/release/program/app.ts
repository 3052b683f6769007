import { HttpContext } from '@angular/common/http';
import { Component, EnvironmentProviders, inject, Injector, Signal } from '@angular/core';
import { provideRouter, Routes, withPreloading } from '@angular/router';
import {
  ConfigOverrides,
  ConfigPin,
  ConfigRollback,
  CrashGuard,
  CrashGuardOptions,
  createServerCache,
  Experiments,
  ExperimentsOptions,
  Exposure,
  holdActivation,
  HttpClientFeatureOptions,
  injectConfig,
  injectVariant,
  OverridesOptions,
  PollingOptions,
  provideRemoteConfig,
  RcIf,
  RcValue,
  RcValueContext,
  RcVariant,
  RealtimeOptions,
  RemoteConfig,
  RemoteConfigFeature,
  ServerCache,
  ServerCacheOptions,
  TransferStateOptions,
  withActivationWhenHidden,
  withBlockingStartup,
  withCrashGuard,
  withExperiments,
  withHttpClient,
  withOverrides,
  withPinning,
  withPolling,
  withRealtime,
  withRollback,
  withTransferState,
} from 'ngx-liveconfig';
import { ConfigClient, ConfigStatus } from 'ngx-liveconfig/core';
import { ConfigDevtools, DevtoolsOptions, withDevtools } from 'ngx-liveconfig/devtools';
import { PersistenceOptions, withPersistence } from 'ngx-liveconfig/persistence';
import {
  flagGuard,
  FlagGuardOptions,
  PreloadEnabledRoutes,
  withActivationOnNavigation,
} from 'ngx-liveconfig/router';
import {
  bypassServiceWorker,
  ServiceWorkerFeatureOptions,
  withChunkRecovery,
  withServiceWorker,
} from 'ngx-liveconfig/service-worker';
import { of } from 'rxjs';
import { options, OwnStorage } from './client';
import { flag, keys } from './keys';
import { OwnChannel, send } from './sources';

@Component({
  selector: 'app-shop',
  imports: [RcIf, RcValue, RcVariant],
  template: `
    <p *rcIf="flag; else other; loading: other">{{ size().toFixed() }}</p>
    <p *rcValue="keys.banner as banner; loading: other">{{ banner.text.trim() }}</p>
    <p *rcVariant="'wording'; is: ['a', 'b']; else other; loading: other">{{ variant() }}</p>
    <ng-template #other />
  `,
})
export class Shop {
  readonly keys = keys;
  readonly flag = flag;
  readonly size: Signal<number> = injectConfig(keys.size, { injector: inject(Injector) });
  readonly variant: Signal<string | undefined> = injectVariant('wording', {
    injector: inject(Injector),
  });
  readonly release: () => void = holdActivation({ injector: inject(Injector) });
  readonly context: RcValueContext<number> = { $implicit: 1, rcValue: 1 };
}

export function useServices(): void {
  const config = inject(RemoteConfig);
  config satisfies ConfigClient;
  config.signal(keys.text) satisfies Signal<string>;
  config.status satisfies Signal<ConfigStatus>;
  config.pendingKeys satisfies Signal<readonly string[]>;

  const overrides = inject(ConfigOverrides);
  overrides.set(keys.size, 2);
  overrides.set('size', overrides.values()['count']);
  overrides.update(keys.banner, (draft) => void (draft.text = 'b'));
  overrides.clear(overrides.enabled ? keys.size : 'size');

  const experiments = inject(Experiments);
  if (!experiments.accept('wording')) experiments.decline(experiments.all()[0].id);
  experiments.force('wording', experiments.variant('wording'));

  inject(ConfigPin).pin(1000);
  inject(ConfigRollback).rollback() satisfies boolean;
  inject(CrashGuard).markHealthy();
  inject(ConfigDevtools).isOpen satisfies Signal<boolean>;
}

const cache: ServerCache = createServerCache({ maxAge: 1 } satisfies ServerCacheOptions);
const features: RemoteConfigFeature[] = [
  withActivationOnNavigation(),
  withActivationWhenHidden(),
  withBlockingStartup(),
  withChunkRecovery(),
  withCrashGuard({ healthyAfter: 1, isFailure: () => undefined } satisfies CrashGuardOptions),
  withDevtools({ enabled: () => true, launcher: 'bottom-left' } satisfies DevtoolsOptions),
  withExperiments({
    enrolment: 'manual',
    decisionTimeout: 1,
    onExposure: ({ experiment, variant, userId }: Exposure) => experiment + variant + userId,
  } satisfies ExperimentsOptions),
  withHttpClient({ context: new HttpContext() } satisfies HttpClientFeatureOptions),
  withOverrides({ enabled: () => true, fromLink: [keys.size, 'text'] } satisfies OverridesOptions),
  withOverrides({ enabled: true, fromLink: true }),
  withPersistence({ instance: new OwnStorage(), mirrorLimit: 1 } satisfies PersistenceOptions),
  withPinning(),
  withPolling({ interval: 1 } satisfies PollingOptions),
  withRealtime(new OwnChannel(), { leaderOnly: true, randomDelay: 1 } satisfies RealtimeOptions),
  withRealtime(of(1)),
  withRollback(),
  withServiceWorker({ bypass: true, checkInterval: 1 } satisfies ServiceWorkerFeatureOptions),
  withTransferState({ cache, hydrationTimeout: 1, origin: '/' } satisfies TransferStateOptions),
];
const withoutOptions = [
  withCrashGuard,
  withDevtools,
  withExperiments,
  withHttpClient,
  withOverrides,
  withPersistence,
  withPolling,
  withRealtime,
  withServiceWorker,
  withTransferState,
].map((feature) => feature());

const guard: FlagGuardOptions = {
  redirectTo: () => '/',
  leaveWhenOff: true,
  onLeave: (url) => url.trim(),
};
const routes: Routes = [
  { path: '', component: Shop, canMatch: [flagGuard(flag)], canActivate: [flagGuard(flag, guard)] },
];

export const providers: EnvironmentProviders[] = [
  provideRemoteConfig(options, ...features),
  provideRemoteConfig(() => ({ ...options, fetch: bypassServiceWorker(send) }), ...withoutOptions),
  provideRouter(routes, withPreloading(PreloadEnabledRoutes)),
];
