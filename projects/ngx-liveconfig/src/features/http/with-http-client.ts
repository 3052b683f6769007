import { DOCUMENT } from '@angular/common';
import {
  FetchBackend,
  HttpBackend,
  HttpClient,
  HttpContext,
  HttpErrorResponse,
  HttpEventType,
  HttpResponseBase,
} from '@angular/common/http';
import { inject, Injector } from '@angular/core';
import { ɵEngine, ɵfeatures, ɵjson } from 'ngx-liveconfig/internal';
import { filter, firstValueFrom, fromEvent, NEVER, takeUntil, tap } from 'rxjs';
import { RemoteConfigFeature } from '../../client/remote-config-feature';
import { createHoldUpReport } from './hold-up-report';
import { RequestScope } from './request-scope';
import { StartUpView } from './start-up-view';

/** Options of {@link withHttpClient}. */
export interface HttpClientFeatureOptions {
  /** Goes with every config request, so that interceptors can tell them from others. */
  readonly context?: HttpContext;
}

/** A copy, because the app may use its context for other requests too. */
function markedContext(given = new HttpContext()): HttpContext {
  const context = new HttpContext().set(ɵfeatures.IS_CONFIG_REQUEST, true);
  for (const token of given.keys()) context.set(token, given.get(token));
  return context;
}

function toResponse({ status, headers }: HttpResponseBase, body: unknown): Response {
  // An interceptor that answers by itself may give text or an object rather than bytes.
  const content =
    body instanceof ArrayBuffer || typeof body === 'string' ? body : JSON.stringify(body);
  return new Response(body === null || [204, 205, 304].includes(status) ? null : content, {
    status,
    headers: headers.keys().map((name): [string, string] => [name, headers.get(name) ?? '']),
  });
}

/** XHR has no cache mode. A header does the same, but another origin would want a preflight for it. */
function revalidationHeaders(url: string, { baseURI, location }: Document): Record<string, string> {
  const isSameOrigin =
    URL.canParse(url, baseURI) && new URL(url, baseURI).origin === location?.origin;
  return isSameOrigin ? { 'Cache-Control': 'max-age=0' } : {};
}

/**
 * Sends config requests through `HttpClient`, and so through the app's interceptors. One that waits
 * for `ready` holds up the app's other requests, and lets these pass.
 *
 * They are never sent around an interceptor, since one that waits for the config looks like one
 * that waits for a token. In an app that provides its own `HttpClient` or `HttpHandler`, an
 * interceptor that waits for `ready` behind an async one holds them until the timeout.
 */
export function withHttpClient(options?: HttpClientFeatureOptions): RemoteConfigFeature {
  return {
    ɵproviders: [RequestScope, StartUpView],
    ɵplugin() {
      const view = inject(StartUpView);
      return { startUp: () => view.forCaller() };
    },
    ɵconfigure() {
      const injector = inject(Injector);
      const document = inject(DOCUMENT);
      let watchForHoldUp: ReturnType<typeof createHoldUpReport> | undefined;
      return {
        async fetch(url, { method = 'GET', body, headers, credentials, cache, signal }) {
          signal?.throwIfAborted();
          const hasFetch = injector.get(HttpBackend) instanceof FetchBackend;
          const events$ = injector.get(RequestScope).send((mark) =>
            inject(HttpClient).request(method, url, {
              body,
              headers: {
                ...(!hasFetch && cache && revalidationHeaders(url, document)),
                ...(headers as Record<string, string> | undefined),
              },
              ...(hasFetch
                ? { cache, credentials }
                : { withCredentials: credentials === 'include' }),
              context: mark(markedContext(options?.context)),
              observe: 'events',
              responseType: 'arraybuffer',
              // Progress is how a download is stopped at the size limit. An upload listener would
              // cost a preflight, but XHR only gets one when there is a body.
              reportProgress: true,
              // One user's values must not be replayed from the server's page to another context.
              transferCache: false,
            }),
          );
          watchForHoldUp ??= createHoldUpReport(injector.get(ɵEngine));
          const watch = watchForHoldUp(signal);
          try {
            const response = await firstValueFrom(
              events$.pipe(
                tap((event) => {
                  watch.unsubscribe();
                  if (event.type === HttpEventType.DownloadProgress)
                    ɵjson.assertPayloadSize(event.loaded);
                }),
                filter((event) => event.type === HttpEventType.Response),
                takeUntil(signal ? fromEvent(signal, 'abort') : NEVER),
              ),
            );
            return toResponse(response, response.body);
          } catch (error) {
            if (error instanceof HttpErrorResponse && error.status >= 300)
              return toResponse(error, error.error);
            throw error;
          } finally {
            watch.unsubscribe();
          }
        },
      };
    },
  };
}
