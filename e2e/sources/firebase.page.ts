import { initializeApp } from 'firebase/app';
import { firebaseSource } from 'ngx-liveconfig/firebase';
import type { MakeSource } from './contract.page';

export const firebase: MakeSource = ({ origin, token }) => {
  Object.assign(window, { FIREBASE_REMOTE_CONFIG_URL_BASE: origin });
  return firebaseSource(initializeApp({ projectId: 'shop', appId: '1:1:web:a', apiKey: token }));
};
