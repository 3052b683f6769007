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
