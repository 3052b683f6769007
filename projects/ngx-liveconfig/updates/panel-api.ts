// The entry point `ngx-liveconfig/gate-panel`, which only the gate imports. It is a second copy of
// `panel/`, since a bundler makes no lazy chunk of a file that development builds import statically.
export { FullPanel as ɵFullPanel } from './panel/full-panel';
