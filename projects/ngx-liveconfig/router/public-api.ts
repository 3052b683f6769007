export { flagGuard, type FlagGuardOptions } from './flag-guard';
export { PreloadEnabledRoutes } from './preload-enabled-routes';
export { withActivationOnNavigation } from './with-activation-on-navigation';
