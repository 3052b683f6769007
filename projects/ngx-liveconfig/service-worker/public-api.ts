export { bypassServiceWorker } from './bypass-service-worker';
export { withChunkRecovery } from './with-chunk-recovery';
export { type ServiceWorkerFeatureOptions, withServiceWorker } from './with-service-worker';
