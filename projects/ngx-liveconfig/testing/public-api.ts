export { provideRemoteConfigTesting, type TestingOptions } from './provide-remote-config-testing';
export { RemoteConfigController } from './remote-config-controller';
export type { TestValues } from './test-values';
