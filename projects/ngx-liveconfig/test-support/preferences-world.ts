import { Provider } from '@angular/core';
import { ConfigOptions } from 'ngx-liveconfig/core';
import { Preferences, PreferencesOptions, providePreferences } from 'ngx-liveconfig/preferences';
import { PreferencesServer } from './preferences-server';
import { TabWorld } from './tab-world';

/** A device whose tabs have preferences. */
export class PreferencesWorld extends TabWorld {
  readonly server = new PreferencesServer(this.clock);

  /** Opens a tab. It has no locks or channels unless `isLinked`, so that virtual time is enough. */
  openTab(
    id: string | undefined,
    {
      isLinked = false,
      config = {} as Partial<ConfigOptions>,
      providers = [] as Provider[],
      ...options
    }: PreferencesOptions & {
      isLinked?: boolean;
      config?: Partial<ConfigOptions>;
      providers?: Provider[];
    } = {},
  ) {
    const tab = this.open([], {
      options: { context: { id }, ...config },
      providers: [providePreferences({ backend: this.server, ...options }) as never, providers],
      prepare: (page) =>
        isLinked || Object.assign(page.defaultView, { BroadcastChannel: undefined, navigator: {} }),
    });
    return { ...tab, preferences: tab.injector.get(Preferences) };
  }
}
