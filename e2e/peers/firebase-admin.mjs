import { requirePeer } from './require-peer.mjs';

const app = requirePeer('firebase-admin/app').initializeApp({ projectId: 'demo' });
const remoteConfig = requirePeer('firebase-admin/remote-config').getRemoteConfig(app);

/** firebase-admin's evaluator for a server template. It needs no credentials and no network. */
export function adminTemplate(template) {
  return remoteConfig.initServerTemplate({ template: { etag: 'etag', ...template } });
}

/** Its context is flat. */
export function adminContext({ id, signals }) {
  return { ...signals, randomizationId: id };
}

/** The result of its `evaluate`, as names and texts. */
export function adminValues(config) {
  const entries = Object.entries(config.getAll());
  return Object.fromEntries(entries.map(([name, value]) => [name, value.asString()]));
}
