import { sourceContract } from './contract';
import { answerInstallations } from './firebase-backend';

sourceContract('firebaseSource', {
  source: ['firebase.page', 'firebase'],
  success: (entries) => ({ body: { entries, state: 'UPDATE', templateVersion: '1' } }),
  empty: { body: { state: 'EMPTY_CONFIG', templateVersion: '2' } },
  notModified: { body: { state: 'NO_CHANGE', templateVersion: '1' } },
  sendsContext: true,
  prepare: (page) => answerInstallations(page),
  differs: { hidesRetryAfter: true, cannotAbort: true },
});
