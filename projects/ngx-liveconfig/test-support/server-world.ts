import { PlatformLocation } from '@angular/common';
import {
  APP_BOOTSTRAP_LISTENER,
  APP_ID,
  ApplicationInitStatus,
  ApplicationRef,
  createEnvironmentInjector,
  EnvironmentInjector,
  EnvironmentProviders,
  PendingTasks,
  PLATFORM_ID,
  Provider,
  TransferState,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  provideRemoteConfig,
  RemoteConfig,
  RemoteConfigFeature,
  withTransferState,
} from 'ngx-liveconfig';
import { ConfigOptions } from 'ngx-liveconfig/core';
import { launchApp } from './angular-world';
import { World } from './world';

interface Setup {
  options?: Partial<ConfigOptions>;
  features?: RemoteConfigFeature[];
}

/** Begins to render a page as the server does. Renders can overlap. */
export function startRender(
  world: World,
  setup: Setup & {
    url?: string;
    baseHref?: string;
    providers?: (Provider | EnvironmentProviders)[];
  } = {},
) {
  const { protocol, hostname, port, pathname } = new URL(setup.url ?? 'http://localhost:4000/');
  const getBaseHrefFromDOM = () => setup.baseHref ?? '/';
  const state = new TransferState();
  const injector = createEnvironmentInjector(
    [
      { provide: PLATFORM_ID, useValue: 'server' },
      { provide: TransferState, useValue: state },
      {
        provide: PlatformLocation,
        useValue: { protocol, hostname, port, pathname, getBaseHrefFromDOM },
      },
      ApplicationInitStatus,
      provideRemoteConfig(
        world.options(setup.options),
        ...(setup.features ?? [withTransferState()]),
      ),
      setup.providers ?? [],
    ],
    TestBed.inject(EnvironmentInjector),
  );
  const initializers = injector.get(ApplicationInitStatus);
  (initializers as unknown as { runInitializers(): void }).runInitializers();
  return {
    config: injector.get(RemoteConfig),
    /** Makes another render a further client of this page. */
    stateProvider: { provide: TransferState, useValue: state },
    hasBootstrapped: () => initializers.done,
    /** Ends the render, and gives the state that the page carries. */
    finish() {
      const json = state.toJson();
      injector.destroy();
      return json;
    },
  };
}

/** Renders a page, and gives the state that it carries. */
export async function render(world: World, setup?: Setup) {
  const started = startRender(world, setup);
  await world.clock.advance(0);
  world.backend.requests.length = 0;
  return started.finish();
}

/** Opens a rendered page in the browser. It keeps hydrating until it is told to end. */
export function openPage(world: World, json: string, setup: Setup = {}) {
  const script = Object.assign(document.createElement('script'), {
    id: 'shop-state',
    type: 'application/json',
    text: json,
  });
  document.body.append(script);
  const config = launchApp(world, {
    features: [withTransferState()],
    providers: [{ provide: APP_ID, useValue: 'shop' }],
    ...setup,
  });
  script.remove();
  const endTask = TestBed.inject(PendingTasks).add();
  for (const listener of TestBed.inject(APP_BOOTSTRAP_LISTENER)) listener(undefined as never);
  return {
    config,
    async hydrate() {
      endTask();
      await TestBed.inject(ApplicationRef).whenStable();
      await world.clock.advance(0);
    },
  };
}
