import { sourceContract } from './contract';

sourceContract('ofrepSource', {
  source: ['backends.page', 'ofrep'],
  success: (values) => ({
    body: {
      flags: Object.entries(values).map(([key, value]) => ({ key, value, reason: 'STATIC' })),
    },
  }),
  notModified: { status: 304 },
  sendsContext: true,
});

sourceContract('unitySource', {
  source: ['backends.page', 'unity'],
  success: (settings) => ({
    body: {
      configs: { settings },
      metadata: { assignmentId: crypto.randomUUID(), configAssignmentHash: 'hash' },
    },
  }),
  sendsContext: true,
});

const name = 'projects/shop/databases/(default)/documents/config/default';

sourceContract('firestoreSource', {
  source: ['backends.page', 'firestore'],
  success: (values) => ({
    body: {
      name,
      fields: Object.fromEntries(
        Object.entries(values).map(([field, stringValue]) => [field, { stringValue }]),
      ),
    },
  }),
  empty: { body: { name } },
});

sourceContract('unleashSource', {
  source: ['backends.page', 'unleash'],
  success: (values) => ({
    body: {
      toggles: Object.entries(values).map(([flag, value]) => ({
        name: flag,
        enabled: true,
        variant: { name: 'only', enabled: true, payload: { type: 'string', value } },
      })),
    },
  }),
  notModified: { status: 304 },
  sendsContext: true,
});
