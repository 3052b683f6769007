export type { CustomSignals } from './custom-signals';
export { firebaseSource, type FirebaseSourceOptions } from './firebase-source';
export type { FirebaseInstance } from './load-sdk';
