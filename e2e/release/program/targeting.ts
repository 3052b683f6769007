import { ConfigContext, ConfigSource, FlagKey } from 'ngx-liveconfig/core';
import {
  browserContext,
  BrowserContextOptions,
  CompiledTemplate,
  compileTemplate,
  Explanation,
  ExplanationStep,
  Personalizer,
  ResolvedTemplate,
  ResolveOptions,
  rolloutKey,
  RolloutKeyOptions,
  TemplateIssue,
  TemplateOptions,
  TemplateParameter,
  templateSource,
} from 'ngx-liveconfig/targeting';
import { OwnSource } from './sources';

const personalize: Personalizer = ({ personalizationId, parameter, context }) =>
  context.id && personalizationId + parameter;
const options: TemplateOptions = { personalize };
const browser: BrowserContextOptions = { navigator, storage: localStorage };
const rollout: RolloutKeyOptions = { bucket: ({ id }) => id?.length, activation: 'immediate' };
const forced: ResolveOptions = { variants: { wording: 'a', layout: null } };

export const context: ConfigContext = browserContext({ appVersion: '1' }, browser);
export const source: ConfigSource = templateSource(new OwnSource(), options);
export const flags: FlagKey[] = [rolloutKey('a'), rolloutKey('b', true, rollout)];

const template: CompiledTemplate = await compileTemplate({}, options);
template.issues satisfies readonly TemplateIssue[];
template.parameters satisfies readonly TemplateParameter[];
const resolved: ResolvedTemplate = template.resolve(context, forced);
resolved.values['text'] satisfies string;
const explanation: Explanation | undefined = resolved.explain('text');
explanation?.steps satisfies readonly ExplanationStep[] | undefined;
