export type { OpenFeatureFlag } from './flag-snapshot';
export { openFeatureSource, type OpenFeatureSourceOptions } from './open-feature-source';
