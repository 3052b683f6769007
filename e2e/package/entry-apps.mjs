/**
 * The smallest real use of each entry point, with the gzipped bytes that it may add to an app that
 * has only `provideRemoteConfig()` and `httpSource()`. `root` is measured against no library at all.
 */
export const ENTRY_APPS = {
  root: { budget: { initial: 14_400, lazy: 4600 } },
  core: {
    imports: 'combineSources',
    source: `combineSources({ main: httpSource('/a.json'), beta: httpSource('/b.json') })`,
    budget: { initial: 3800 },
  },
  backends: { imports: 'ofrepSource', source: `ofrepSource('/flags')`, budget: { initial: 4950 } },
  devtools: {
    imports: 'withDevtools',
    feature: 'withDevtools()',
    budget: { initial: 1000, lazy: 83_000 },
  },
  errors: {
    imports: 'withErrorMessages, RcErrorToast',
    feature: 'withErrorMessages()',
    component: ['RcErrorToast', '<rc-error-toast />'],
    budget: { initial: 15_900 },
  },
  firebase: {
    imports: 'firebaseSource',
    source: 'firebaseSource()',
    budget: { initial: 3550, lazy: 20_000 },
  },
  gate: {
    imports: 'withUpdateGate, RcUpdateGate',
    feature: `withUpdateGate({ currentVersion: '1.0.0' })`,
    component: ['RcUpdateGate', '<rc-update-gate />'],
    budget: { initial: 26_600, lazy: 18_000 },
  },
  'open-feature': {
    imports: 'openFeatureSource',
    // The provider's bytes are its vendor's.
    source: `openFeatureSource(() => Reflect.get(window, 'provider'))`,
    budget: { initial: 5100 },
  },
  persistence: {
    imports: 'withPersistence',
    feature: 'withPersistence()',
    budget: { initial: 1000, lazy: 10_000 },
  },
  preferences: {
    imports: 'providePreferences, restPreferences',
    provider: `providePreferences({ backend: restPreferences('/preferences') })`,
    budget: { initial: 10_400 },
  },
  router: {
    imports: 'flagGuard',
    routes: `{ path: 'beta', canMatch: [flagGuard(booleanKey('beta', false))], children: [] }`,
    budget: { initial: 1950 },
  },
  'service-worker': {
    imports: 'withServiceWorker',
    feature: 'withServiceWorker()',
    budget: { initial: 3900 },
  },
  targeting: {
    imports: 'templateSource',
    source: `templateSource(httpSource('config.json'))`,
    budget: { initial: 5450, lazy: 68_000 },
  },
  testing: {
    imports: 'provideRemoteConfigTesting',
    provider: 'provideRemoteConfigTesting()',
    budget: { initial: 2300 },
  },
  updates: {
    imports: 'withUpdateGate, RcUpdateGate',
    feature: `withUpdateGate({ currentVersion: '1.0.0' })`,
    component: ['RcUpdateGate', '<rc-update-gate />'],
    budget: { initial: 26_600, lazy: 18_000 },
  },
};

/** The source of an entry point's app. */
export function mainOf(entry) {
  const { imports, source = `httpSource('config.json')`, ...parts } = ENTRY_APPS[entry];
  const { feature = '', provider = '', routes = '', component: [type = '', tag = ''] = [] } = parts;
  return `
    import { Component } from '@angular/core';
    import { bootstrapApplication } from '@angular/platform-browser';
    import { provideRouter, RouterOutlet } from '@angular/router';
    import { booleanKey, httpSource, provideRemoteConfig } from 'ngx-liveconfig';
    ${imports ? `import { ${imports} } from 'ngx-liveconfig/${entry}';` : ''}

    @Component({
      selector: 'app-root',
      imports: [RouterOutlet, ${type}],
      template: '<p>New checkout</p><router-outlet />${tag}',
    })
    class App {}

    void bootstrapApplication(App, {
      providers: [
        provideRouter([${routes}]),
        provideRemoteConfig({ source: ${source} }, ${feature}),
        ${provider}
      ],
    });`;
}
