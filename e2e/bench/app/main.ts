// The benchmarks' page. Each part is a lazy chunk, so that a tab holds only what it measures.
const bench = {
  sdks: () => import('./drive-sdk'),
  bindings: () => import('./bindings'),
  scale: () => import('./scale'),
  tabs: () => import('./tabs'),
};

// A reload is timed from the page itself, without a call from outside on its way.
const query = new URLSearchParams(location.search);
const sdk = query.get('sdk');
const launched = sdk && bench.sdks().then((part) => part.launch(sdk, Number(query.get('flags'))));

Object.assign(globalThis, { bench, launched });
