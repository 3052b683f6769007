import * as z from 'zod/mini';

/** One variant of an experiment, for one parameter. Without a value it changes nothing. */
export interface Variant {
  readonly id: string;
  readonly value?: string;
  readonly weight?: number;
}

/** What a default or conditional value holds. */
export type ValueForm =
  | { readonly form: 'value'; readonly value: string }
  | { readonly form: 'appDefault' }
  | {
      readonly form: 'rollout';
      readonly id: string;
      readonly value: string;
      readonly percent: number;
    }
  | {
      readonly form: 'experiment';
      readonly id: string;
      readonly percent?: number;
      readonly variants: readonly Variant[];
    }
  | { readonly form: 'personalization'; readonly id: string };

type Report = (severity: 'error' | 'warning', problem: string, hint: string) => void;

/** Makes a reader of value forms. It gives `undefined` for one that it cannot read. */
export function createValueReader(): (raw: unknown, report: Report) => ValueForm | undefined {
  const percent = z.number().check(z.gte(0), z.lte(100));
  const id = z.pipe(z.union([z.string(), z.number()]), z.transform(String));
  const value = z.optional(z.unknown());
  const variant = z.object({
    variantId: id,
    value,
    noChange: z.optional(z.boolean()),
    weight: z.optional(z.number().check(z.gte(0))),
  });
  const schema = z.object({
    value,
    useInAppDefault: z.optional(z.boolean()),
    rolloutValue: z.optional(z.object({ rolloutId: id, value, percent: z.optional(percent) })),
    experimentValue: z.optional(
      z.object({
        experimentId: id,
        exposurePercent: z.optional(percent),
        variantValue: z.array(variant).check(z.minLength(1)),
      }),
    ),
    personalizationValue: z.optional(z.object({ personalizationId: id })),
  });

  return (raw, report) => {
    const toText = (given: unknown): string => {
      // Google's JSON leaves an empty text out.
      if (typeof given === 'string' || given === undefined) return given ?? '';
      report('warning', 'Firebase would refuse a value that is not text', 'Put it in quotes');
      return JSON.stringify(given);
    };
    const { data, error } = schema.safeParse(raw);
    const hint =
      'Write { "value": "text" }, or use useInAppDefault, rolloutValue, experimentValue or personalizationValue';
    if (!data) {
      const place = error.issues[0].path.join('.');
      report(
        'error',
        place ? `${place} is missing, out of range or of the wrong type` : 'a value is no object',
        place ? 'Ids are text, percentages run from 0 to 100, and weights are 0 or more' : hint,
      );
      return undefined;
    }
    const {
      rolloutValue: rollout,
      experimentValue: experiment,
      personalizationValue: personalization,
    } = data;
    if (data.useInAppDefault || data.value === null) return { form: 'appDefault' };
    if (data.value !== undefined) return { form: 'value', value: toText(data.value) };
    if (rollout)
      return {
        form: 'rollout',
        id: rollout.rolloutId,
        value: toText(rollout.value),
        percent: rollout.percent ?? 0,
      };
    if (personalization) return { form: 'personalization', id: personalization.personalizationId };
    if (experiment) {
      const variants = experiment.variantValue.map(
        ({ variantId, value: text, noChange, weight }) => ({
          id: variantId,
          value: noChange ? undefined : toText(text),
          weight,
        }),
      );
      return {
        form: 'experiment',
        id: experiment.experimentId,
        percent: experiment.exposurePercent,
        variants,
      };
    }
    report('error', 'a value is of no known form', hint);
    return undefined;
  };
}
