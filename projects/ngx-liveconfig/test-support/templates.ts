import { compileTemplate } from 'ngx-liveconfig/targeting';

// The compiler is a lazy chunk, which takes real time to load. A virtual clock does not wait for it.
beforeAll(() => compileTemplate({}));

/** A parameter whose value depends on conditions, given as `{ name: value }`. */
export function parameter(defaultValue: string, conditional: Record<string, unknown> = {}) {
  const form = (value: unknown) => (typeof value === 'string' ? { value } : value);
  return {
    defaultValue: { value: defaultValue },
    conditionalValues: Object.fromEntries(
      Object.entries(conditional).map(([name, value]) => [name, form(value)]),
    ),
  };
}

/** An experiment's value, from `{ variant: value }`. `null` changes nothing. */
export function experiment(
  experimentId: string,
  values: Record<string, string | null>,
  {
    weights = {},
    exposurePercent,
  }: { weights?: Record<string, number>; exposurePercent?: number } = {},
) {
  const variantValue = Object.entries(values).map(([variantId, value]) => ({
    variantId,
    ...(variantId in weights && { weight: weights[variantId] }),
    ...(value === null ? { noChange: true } : { value }),
  }));
  return {
    experimentValue: {
      experimentId,
      variantValue,
      ...(exposurePercent !== undefined && { exposurePercent }),
    },
  };
}

export function template(conditions: Record<string, string>, parameters: Record<string, unknown>) {
  return {
    conditions: Object.entries(conditions).map(([name, expression]) => ({ name, expression })),
    parameters,
  };
}
