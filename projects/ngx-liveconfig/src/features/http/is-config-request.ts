import { HttpRequest } from '@angular/common/http';
import { ɵfeatures } from 'ngx-liveconfig/internal';

/** Tells an interceptor whether a request is the config's own, sent by {@link withHttpClient}. */
export function isConfigRequest(request: HttpRequest<unknown>): boolean {
  return request.context.get(ɵfeatures.IS_CONFIG_REQUEST);
}
