// The entry point `ngx-liveconfig/gate-page`: what the gate shares with `service-worker`. Importing
// the gate itself would make a chunk of its panel, and keep the parts of Angular which that uses.
export { Page as ɵPage } from './page/page';
export { PATCH_TOKEN as ɵPATCH_SOURCE } from './page/patch-token';
