export { ConfigDevtools, type DevtoolsOptions, withDevtools } from './config-devtools';
