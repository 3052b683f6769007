export {
  preference,
  type Preference,
  type PreferenceDetails,
  type PreferenceOptions,
  type PreferenceScope,
} from './preference';
export { Preferences } from './preferences';
export type { PreferencesOptions } from './preferences-options';
export { providePreferences } from './provide-preferences';
export type {
  PreferencesBackend,
  PreferencesRequest,
  PreferenceWrite,
} from './sync/preferences-backend';
export type { PreferencesStatus } from './sync/preferences-status';
export { restPreferences, type RestPreferencesOptions } from './sync/rest-preferences';
