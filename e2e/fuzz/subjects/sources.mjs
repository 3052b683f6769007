import { firestoreSource, ofrepSource, unitySource } from 'ngx-liveconfig/backends';
import { httpSource } from 'ngx-liveconfig/core';
import { templateSource } from 'ngx-liveconfig/targeting';

/** Each source that reads HTTP answers, for a URL. */
export const SOURCES = {
  http: (url) => httpSource(url),
  template: (url) => templateSource(httpSource(url)),
  ofrep: (url) => ofrepSource(url),
  unity: (url) => unitySource({ projectId: 'p', url }),
  firestore: (baseUrl) => firestoreSource({ projectId: 'p', baseUrl }),
};
