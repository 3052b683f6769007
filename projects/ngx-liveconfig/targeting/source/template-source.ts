import { ConfigSource } from 'ngx-liveconfig/core';
import { ɵEngine, ɵio } from 'ngx-liveconfig/internal';
import { TemplateOptions } from '../template/template-types';
import { createTemplateHolder } from './held-template';
import { TemplateSession } from './template-session';

/**
 * Turns a source of templates into a source of values. The template is stored, so a change of
 * context is evaluated at once, offline too, and a date condition flips on time. Whatever reaches a
 * browser is public, and that includes every condition and value of the template.
 *
 * Under the `manual` and `next-launch` policies, a new user has defaults until the next activation.
 * A rollback on the device rejects values and not the template, so a change of user, context or
 * date that gives other values ends it.
 */
export function templateSource(source: ConfigSource, options?: TemplateOptions): ConfigSource {
  const hold = createTemplateHolder(options);
  const sessionOf = ɵio.perClient(
    'templateSource',
    (engine) => new TemplateSession(engine, source, hold),
  );

  const inner: ɵEngine['source'] = source;
  const evaluating: ɵEngine['source'] = {
    ...source,
    perContext: true,
    ɵsharesInner: !source.perContext,
    ɵplugin(engine) {
      engine.use(inner.ɵplugin?.(engine));
      return sessionOf(engine).hooks;
    },
    fetch: (request) => sessionOf(request.ɵengine).fetch(request),
  };
  return evaluating;
}
