import { join } from 'node:path';
import { test as base } from './cli-test';
import { FirebaseServer, PROJECT, startFirebaseServer, Template } from './firebase-server';

export { expect } from '@playwright/test';

export const TO = ['--to', `firebase://${PROJECT}`];

export const sized = (size: number): Template => ({
  parameters: { page_size: { valueType: 'NUMBER', defaultValue: { value: `${size}` } } },
});

/**
 * Tests with a Firebase project of one version, which commands reach with a service account. A test
 * may change `process.env`, which is put back after it.
 */
export const test = base.extend<{ firebase: FirebaseServer }>({
  firebase: [
    async ({ cli, folder }, use) => {
      const server = await startFirebaseServer();
      server.publish(sized(20));
      cli.save({ 'key.json': server.serviceAccount });
      const { env } = process;
      // No test may find the credentials of whoever runs it.
      const others = Object.entries(env).filter(([name]) => !/^(GOOGLE|CLOUDSDK)_/.test(name));
      process.env = {
        ...Object.fromEntries(others),
        FIREBASE_REMOTE_CONFIG_URL_BASE: server.origin,
        GOOGLE_APPLICATION_CREDENTIALS: join(folder, 'key.json'),
        CLOUDSDK_CONFIG: join(folder, 'gcloud'),
      };
      await use(server);
      process.env = env;
      await server.stop();
    },
    { auto: true },
  ],
});
