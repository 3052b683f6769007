import { EnvironmentProviders, Provider } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideRemoteConfig, RemoteConfig, RemoteConfigFeature } from 'ngx-liveconfig';
import { ConfigOptions } from 'ngx-liveconfig/core';
import { World } from './world';

/** Starts an app in the TestBed that lives in this world. */
export function launchApp(
  world: World,
  setup: {
    options?: Partial<ConfigOptions>;
    features?: RemoteConfigFeature[];
    providers?: (Provider | EnvironmentProviders)[];
  } = {},
) {
  TestBed.resetTestingModule().configureTestingModule({
    providers: [
      provideRemoteConfig(world.options(setup.options), ...(setup.features ?? [])),
      setup.providers ?? [],
    ],
  });
  return (world.client = TestBed.inject(RemoteConfig));
}
