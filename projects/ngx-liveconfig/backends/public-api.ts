export { firestoreSource, type FirestoreSourceOptions } from './firestore/firestore-source';
export { ofrepSource, type OfrepSourceOptions } from './ofrep/ofrep-source';
export type { OfrepFlag } from './ofrep/read-evaluation';
export type { PerRequest } from './source-options';
export { unitySource, type UnitySourceOptions } from './unity/unity-source';
export { unleashSource, type UnleashSourceOptions } from './unleash/unleash-source';
