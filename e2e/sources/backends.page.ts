import { firestoreSource, ofrepSource, unitySource, unleashSource } from 'ngx-liveconfig/backends';
import type { MakeSource } from './contract.page';

export const ofrep: MakeSource = ({ origin, token }) =>
  ofrepSource(origin, { headers: async () => ({ Authorization: `Bearer ${token}` }) });

export const unity: MakeSource = ({ origin, token }) =>
  unitySource({ projectId: 'game', url: `${origin}/settings`, token: async () => token });

export const firestore: MakeSource = ({ origin, token }) =>
  firestoreSource({ projectId: 'shop', baseUrl: origin, apiKey: token, token: async () => token });

export const unleash: MakeSource = ({ origin, token }) =>
  unleashSource({ url: `${origin}/api/frontend`, token });
