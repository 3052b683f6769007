// The command's Firebase target is tested against a server of our own. This shows that Google's
// client takes that server for Firebase.
import assert from 'node:assert/strict';
import { after, beforeEach, test } from 'node:test';
import { importTypeScript } from '../support/bundles.mjs';
import { requirePeer } from './require-peer.mjs';

const { ACCOUNT, PROJECT, startFirebaseServer } = await importTypeScript(
  'projects/cli/test-support/firebase-server.ts',
);

const server = await startFirebaseServer();
after(() => server.stop());
server.tokens.add('token');
// firebase-admin reads this as it loads.
process.env.FIREBASE_REMOTE_CONFIG_URL_BASE = server.origin;

function connect(projectId, token) {
  const credential = { getAccessToken: async () => ({ access_token: token, expires_in: 3600 }) };
  const { initializeApp } = requirePeer('firebase-admin/app');
  const app = initializeApp({ projectId, credential }, `${projectId} ${token}`);
  return requirePeer('firebase-admin/remote-config').getRemoteConfig(app);
}

const admin = connect(PROJECT, 'token');
const sized = (size) => ({ parameters: { page_size: { defaultValue: { value: `${size}` } } } });
const draftOf = async (fields) => ({ ...(await admin.getTemplate()).toJSON(), ...fields });

beforeEach(() => {
  server.templates.length = 0;
  for (const size of [1, 2, 3, 4]) server.publish(sized(size));
});

test('firebase-admin reads the latest template and an older one', async () => {
  const latest = await admin.getTemplate();
  assert.deepEqual(latest.parameters, sized(4).parameters);
  assert.equal(latest.version.updateUser.email, ACCOUNT);
  assert.deepEqual((await admin.getTemplateAtVersion(2)).parameters, sized(2).parameters);
});

test('firebase-admin validates without storing, and then publishes', async () => {
  const draft = await draftOf({ ...sized(9), version: { description: 'More' } });
  const valid = await admin.validateTemplate(draft);
  assert.equal(server.templates.length, 4);
  const { version, parameters, etag } = await admin.publishTemplate(valid);
  assert.deepEqual([version.versionNumber, version.description], ['5', 'More']);
  assert.deepEqual(parameters, sized(9).parameters);
  assert.notEqual(etag, draft.etag);
});

test('firebase-admin tells a lost race from a bad template', async () => {
  const stale = await draftOf(sized(9));
  server.publish(sized(5));
  await assert.rejects(admin.publishTemplate(stale), { code: 'remote-config/failed-precondition' });
  const bad = await draftOf({ parameters: { a: { conditionalValues: { no: { value: '' } } } } });
  await assert.rejects(admin.validateTemplate(bad), { code: 'remote-config/invalid-argument' });
  assert.equal(server.templates.length, 5);
});

test('firebase-admin pages through the versions, and rolls back', async () => {
  const { parameters, version } = await admin.rollback(1);
  assert.deepEqual([parameters, version.rollbackSource], [sized(1).parameters, '1']);
  const first = await admin.listVersions();
  const second = await admin.listVersions({ pageToken: first.nextPageToken });
  const numbers = [first, second].map(({ versions }) => versions.map((v) => +v.versionNumber));
  assert.deepEqual(numbers, [
    [5, 4, 3],
    [2, 1],
  ]);
  assert.equal(second.nextPageToken, undefined);
});

test('firebase-admin recognises a wrong token and an unknown project', async () => {
  await assert.rejects(connect(PROJECT, 'wrong').getTemplate(), { code: /unauthenticated/ });
  await assert.rejects(connect('other', 'token').getTemplate(), { code: /not-found/ });
});
