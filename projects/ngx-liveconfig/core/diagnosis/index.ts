// One lazy chunk. It imports nothing from the rest of core, which a bundler would then split too.
export { diagnose } from './diagnose';
export { notesOn } from './notes';
export { decodeText, readLoosely } from './read-loosely';
export { scanJson } from './scan-json';
