import { sourceContract } from './contract';

sourceContract('httpSource', {
  source: ['http.page', 'http'],
  success: (values) => ({ body: values }),
  notModified: { status: 304 },
  sendsContext: true,
});

sourceContract('templateSource', {
  source: ['http.page', 'template'],
  success: (values) => ({
    body: {
      parameters: Object.fromEntries(
        Object.entries(values).map(([name, value]) => [name, { defaultValue: { value } }]),
      ),
    },
  }),
  notModified: { status: 304 },
});

sourceContract('combineSources', {
  source: ['http.page', 'combined'],
  success: (values) => ({ body: values }),
  notModified: { status: 304 },
  sendsContext: true,
});

sourceContract('observableSource', {
  source: ['http.page', 'observable'],
  success: (values) => ({ body: values }),
  sendsContext: true,
  // It goes on listening after a timeout, and this observable is a promise.
  differs: { cannotAbort: true },
});
