// The entry point `ngx-liveconfig/gate`. Nothing that it reaches may import the router: a bundler
// fails on a package that is not installed, even in code that it would drop.
export { PATCH_SOURCE, type PatchSource } from './gate/patch-source';
export { UpdateGate } from './gate/update-gate';
export { updateGateInterceptor } from './gate/update-gate-interceptor';
export type { UpdateGateOptions } from './gate/update-gate-options';
export type { UpdateEvent, UpdateState, UpdateSurface } from './gate/update-state';
export { withUpdateGate } from './gate/with-update-gate';
export { RcUpdate } from './ui/rc-update';
export { RcUpdateCard } from './ui/rc-update-card';
export { RcUpdateGate, type UpdateLayouts } from './ui/rc-update-gate';
export { RcUpdateTemplate } from './ui/rc-update-template';
export type { UpdateLabels } from './ui/update-labels';
export type { UpdateView } from './ui/update-view';

// For the library's own entry points. As in Angular, names with this prefix are not public API.
export { GateState as ɵGateState } from './gate/gate-state';
export { ɵPage } from 'ngx-liveconfig/gate-page';
