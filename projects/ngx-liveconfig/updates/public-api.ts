export { PATCH_SOURCE, type PatchSource } from './gate/patch-source';
export { UpdateGate } from './gate/update-gate';
export { updateGateGuard } from './gate/update-gate-guard';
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
export { Page as ɵPage } from './gate/page';
