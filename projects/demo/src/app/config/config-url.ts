import { inject, InjectionToken } from '@angular/core';
import { Meta } from '@angular/platform-browser';

/** Where the config is served. index.html names it, so one build runs against any server. */
export const CONFIG_URL = new InjectionToken<string>('CONFIG_URL', {
  factory: () => inject(Meta).getTag('name="config-url"')?.content ?? '/config.json',
});
