export { browserContext, type BrowserContextOptions } from './browser/browser-context';
export { rolloutKey, type RolloutKeyOptions } from './rollout-key';
export { templateSource } from './source/template-source';
export { compileTemplate } from './template/compile-template';
export type {
  CompiledTemplate,
  Explanation,
  ExplanationStep,
  Personalizer,
  ResolvedTemplate,
  ResolveOptions,
  TemplateIssue,
  TemplateOptions,
  TemplateParameter,
} from './template/template-types';
