import { chunkLoader } from './chunk-loader';
import { CompiledTemplate, TemplateOptions } from './template-types';

export const loadCompiler = /* @__PURE__ */ chunkLoader(
  'template compiler',
  () => import('./compiler'),
  'compile',
);

/**
 * Reads a template in Firebase's format, as an object or JSON text. What cannot be read gets an
 * issue, and the rest still works. It rejects only if a lazy chunk cannot load: the compiler, or
 * the pattern engine for a template that needs it.
 *
 * A build holds both chunks even if the app uses only `rolloutKey` or `browserContext`, because
 * esbuild emits every `import()` that it reads. Such an app never downloads them.
 */
export async function compileTemplate(
  json: unknown,
  options?: TemplateOptions,
): Promise<CompiledTemplate> {
  const compile = await loadCompiler();
  return compile(json, options);
}
