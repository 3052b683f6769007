import type { EvaluationContext, Hook, HookContext, Provider } from '@openfeature/web-sdk';
import { Evaluation, SILENT } from './evaluate-flag';

/** Shows an evaluation to the provider's own hooks, in which some vendors count exposures. */
export function runHooks(
  { hooks = [], metadata: providerMetadata }: Provider,
  context: EvaluationContext,
  flagKey: string,
  { type, defaultValue, details }: NonNullable<Evaluation['found']>,
): void {
  const result = { ...details, flagKey, flagMetadata: details.flagMetadata ?? {} };
  const calls = hooks.map((hook): [Hook, HookContext] => [
    hook,
    {
      flagKey,
      defaultValue,
      flagValueType: type,
      context,
      clientMetadata: { providerMetadata },
      providerMetadata,
      logger: SILENT,
      hookData: new Map(),
    },
  ]);
  try {
    for (const [hook, about] of calls) hook.before?.(about);
    calls.reverse();
    for (const [hook, about] of calls) hook.after?.(about, result);
  } finally {
    for (const [hook, about] of calls) hook.finally?.(about, result);
  }
}
