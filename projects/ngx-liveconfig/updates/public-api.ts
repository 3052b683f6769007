export * from 'ngx-liveconfig/gate';
export { updateGateGuard } from './gate/update-gate-guard';
