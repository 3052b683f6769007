import { ConfigSource, ɵperClient } from 'ngx-liveconfig/core';
import { TemplateOptions } from '../template/template-types';
import { createTemplateHolder } from './held-template';
import { TemplateSession } from './template-session';

/**
 * Turns a source of templates into a source of values. The template is stored, so a change of
 * context is evaluated at once, offline too, and a date condition flips on time. Whatever reaches a
 * browser is public, and that includes every condition and value of the template.
 */
export function templateSource(source: ConfigSource, options?: TemplateOptions): ConfigSource {
  const hold = createTemplateHolder(options);
  const sessionOf = ɵperClient('templateSource', (host) => new TemplateSession(host, source, hold));

  return {
    ...source,
    perContext: true,
    ɵsharesInner: !source.perContext,
    ɵattach(host) {
      source.ɵattach?.(host);
      sessionOf(host);
    },
    fetch: (request) => sessionOf(request.ɵhost).fetch(request),
  };
}
