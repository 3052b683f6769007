import {
  DOCUMENT,
  effect,
  EnvironmentProviders,
  inject,
  provideEnvironmentInitializer,
} from '@angular/core';
import { Preferences, providePreferences, restPreferences } from 'ngx-liveconfig/preferences';
import { PREFERENCES_URL } from '../config/config-url';
import { shopPreferences } from './shop-preferences';

function followAppearance(): void {
  const { style } = inject(DOCUMENT).documentElement;
  const appearance = inject(Preferences).signal(shopPreferences.appearance);
  effect(() => (style.colorScheme = appearance() === 'system' ? '' : appearance()));
}

export function provideShopPreferences(): EnvironmentProviders[] {
  return [
    providePreferences({ backend: restPreferences(PREFERENCES_URL) }),
    provideEnvironmentInitializer(followAppearance),
  ];
}
