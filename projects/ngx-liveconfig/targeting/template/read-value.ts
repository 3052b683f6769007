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

// An evaluation works out what each variant sets for each parameter.
const MAX_VARIANTS = 100;
const SHAPE =
  'Write { "value": "text" }, or use useInAppDefault, rolloutValue, experimentValue or personalizationValue';

/** Reports the fields that a schema does not know, since a misspelt one would be lost in silence. */
export function reportStrangers(raw: unknown, { shape }: z.ZodMiniObject, report: Report): void {
  for (const field of Object.keys(raw as object)) {
    if (Object.hasOwn(shape, field)) continue;
    // Firebase may add fields to its exports, so only the look-alike of a known one is an error.
    const isMisspelt = /^(default|condition|value|percent|exposure|weight|no_?change)/i.test(field);
    const hint = `The known fields are ${Object.keys(shape).join(', ')}`;
    report(isMisspelt ? 'error' : 'warning', `the unknown field "${field}" is ignored`, hint);
  }
}

function toText(given: unknown, report: Report): string {
  // Google's JSON leaves an empty text out.
  if (typeof given === 'string' || given == null) return given ?? '';
  const text = JSON.stringify(given);
  report('warning', 'Firebase would refuse a value that is not text', 'Put it in quotes');
  return text;
}

/** Makes a reader of value forms. It gives `undefined` for one that it cannot read. */
export function createValueReader(): (
  raw: unknown,
  parameter: string,
  report: Report,
) => ValueForm | undefined {
  const share = 'a number from 0 to 100';
  const percent = z.optional(z.number(share).check(z.gte(0, share), z.lte(100, share)));
  const id = z.pipe(z.union([z.string(), z.number()], 'a text'), z.transform(String));
  const flag = z.optional(z.boolean('true or false'));
  const value = z.optional(z.unknown());
  const weight = z.optional(z.number('a number').check(z.gte(0, '0 or more')));
  const variant = z.looseObject({ variantId: id, value, noChange: flag, weight }, 'an object');
  const variantValue = z.array(variant, 'a list of variants').check(
    z.minLength(1, 'a list of at least one variant'),
    z.refine(
      (list) => new Set(list.map((item) => item.variantId)).size === list.length,
      'a list of variants with distinct ids',
    ),
  );
  const rolloutSchema = z.looseObject({ rolloutId: z.optional(id), value, percent }, 'an object');
  const experimentSchema = z.looseObject(
    { experimentId: id, exposurePercent: percent, variantValue },
    'an object',
  );
  const schema = z.object(
    {
      value,
      useInAppDefault: flag,
      rolloutValue: z.optional(rolloutSchema),
      experimentValue: z.optional(experimentSchema),
      personalizationValue: z.optional(z.object({ personalizationId: id }, 'an object')),
    },
    'an object',
  );

  const variantIds = new Map<string, ReadonlySet<string>>();

  function read(raw: unknown, parameter: string, report: Report): ValueForm | undefined {
    const { data, error } = schema.safeParse(raw);
    if (!data) {
      const [{ path, message }] = error.issues;
      const hint = path.length ? 'Mend it; until then this value is passed over' : SHAPE;
      report('error', `${path.join('.') || 'a value'} must be ${message}`, hint);
      return undefined;
    }
    const { rolloutValue: rollout, experimentValue: experiment, personalizationValue } = data;
    if (data.useInAppDefault) return { form: 'appDefault' };
    if (data.value != null) return { form: 'value', value: toText(data.value, report) };
    if (rollout) {
      reportStrangers(rollout, rolloutSchema, report);
      if (!rollout.rolloutId)
        report(
          'warning',
          "a rollout has no rolloutId, so the parameter's name stands in",
          'Give it one',
        );
      const text = toText(rollout.value, report);
      return {
        form: 'rollout',
        id: rollout.rolloutId || parameter,
        value: text,
        percent: rollout.percent ?? 0,
      };
    }
    if (experiment) {
      const { experimentId, variantValue: listed } = experiment;
      const ids = new Set([
        ...(variantIds.get(experimentId) ?? []),
        ...listed.map(({ variantId }) => variantId),
      ]);
      if (ids.size > MAX_VARIANTS) {
        report(
          'error',
          `the experiment "${experimentId}" has over ${MAX_VARIANTS} variants`,
          'Remove some; until then this value is passed over',
        );
        return undefined;
      }
      variantIds.set(experimentId, ids);
      reportStrangers(experiment, experimentSchema, report);
      const variants = experiment.variantValue.map((given): Variant => {
        reportStrangers(given, variant, report);
        const text =
          given.noChange || given.value == null ? undefined : toText(given.value, report);
        return { id: given.variantId, value: text, weight: given.weight };
      });
      return {
        form: 'experiment',
        id: experiment.experimentId,
        percent: experiment.exposurePercent,
        variants,
      };
    }
    if (personalizationValue)
      return { form: 'personalization', id: personalizationValue.personalizationId };
    if (data.value === null) return { form: 'appDefault' };
    report('error', 'a value is of no known form', SHAPE);
    return undefined;
  }

  return (raw, parameter, report) => {
    try {
      return read(raw, parameter, report);
    } catch {
      report(
        'error',
        'a value cannot be turned into text',
        'It may be nested too deep; put it in quotes',
      );
      return undefined;
    }
  };
}
