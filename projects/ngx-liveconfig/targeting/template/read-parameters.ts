import { ConfigValues, numberKey } from 'ngx-liveconfig/core';
import { ɵtoShare } from 'ngx-liveconfig/internal';
import * as z from 'zod/mini';
import { Condition } from './read-conditions';
import { createValueReader, reportStrangers, ValueForm } from './read-value';
import { TemplateIssue, TemplateParameter } from './template-types';

const SHAPE =
  'Write { "defaultValue": { "value": "a" }, "conditionalValues": { "condition": { "value": "b" } } }';

type Path = TemplateIssue['path'];

/** A candidate for a parameter's value. The default has no condition. */
export interface Branch {
  readonly condition?: Condition;
  readonly value: ValueForm;
  readonly path: Path;
}

/** A parameter with its candidates, in order of priority. */
export interface Parameter extends TemplateParameter {
  readonly branches: readonly Branch[];
}

/**
 * An object as it is: zod's own records would drop the name `__proto__`. PHP writes an empty one
 * as `[]`.
 */
export function objectSchema(): z.ZodMiniType<ConfigValues> {
  return z.custom<ConfigValues>(
    (value) => !!value && typeof value === 'object' && !(Array.isArray(value) && value.length),
  );
}

/** What fits the schema, else undefined. `z.catch` would put all of zod's helpers into the bundle. */
export function ifFitting<T>(schema: z.ZodMiniType<T>): z.ZodMiniType<T | undefined> {
  return z.pipe(
    z.unknown(),
    z.transform((value) => schema.safeParse(value).data),
  );
}

function textsOf({ condition, value, path }: Branch): TemplateParameter['values'] {
  const place = { condition: condition?.name, path };
  if (value.form !== 'experiment')
    return 'value' in value ? [{ condition: condition?.name, path, value: value.value }] : [];
  return value.variants.flatMap((variant) =>
    variant.value === undefined ? [] : [{ ...place, value: variant.value, variant: variant.id }],
  );
}

/** Reads the parameters of a template and of its groups, which only organise them. */
export function readParameters(
  template: { readonly parameters?: ConfigValues; readonly parameterGroups?: ConfigValues },
  conditions: readonly Condition[],
  issues: TemplateIssue[],
): Parameter[] {
  const record = z.nullish(objectSchema());
  const groupSchema = z.object({ parameters: record });
  const schema = z.object({
    defaultValue: z.optional(z.unknown()),
    conditionalValues: record,
    description: z.optional(ifFitting(z.string())),
    valueType: z.optional(z.unknown()),
  });
  const checks = {
    STRING: String,
    // What `booleanKey` reads with. The key itself would bring its hash into the initial bundle.
    BOOLEAN: ɵtoShare,
    NUMBER: numberKey('_').decode,
    JSON: JSON.parse,
  };
  const readValue = createValueReader();
  const conditionsByName = new Map(conditions.map((condition) => [condition.name, condition]));
  const parameters = new Map<string, Parameter>();

  function read(name: string, raw: unknown, path: Path, group?: string): void {
    const reportAt =
      (at: Path) =>
      (severity: TemplateIssue['severity'], problem: string, hint: string): void => {
        issues.push({
          severity,
          message: `Parameter "${name}": ${problem}.`,
          hint: `${hint}.`,
          path: at,
          parameter: name,
        });
      };
    const report = reportAt(path);
    const { data } = schema.safeParse(raw);
    if (!data) return report('error', 'it does not have the shape of a parameter', SHAPE);
    reportStrangers(raw, schema, report);
    const candidates: [Condition | undefined, unknown, Path][] = [];
    for (const [conditionName, value] of Object.entries(data.conditionalValues ?? {})) {
      const at = [...path, 'conditionalValues', conditionName];
      const condition = conditionsByName.get(conditionName);
      if (condition) candidates.push([condition, value, at]);
      else
        reportAt(at)(
          'error',
          `no condition is named "${conditionName}"`,
          'Define it in "conditions", or remove this value',
        );
    }
    candidates.sort(([a], [b]) => (a?.priority ?? 0) - (b?.priority ?? 0));
    if (data.defaultValue != null)
      candidates.push([undefined, data.defaultValue, [...path, 'defaultValue']]);

    const known = parameters.get(name);
    if (known) {
      // Some people list a parameter in a group by an empty object, which must not replace the real one.
      const isClash = !!known.branches.length && !!candidates.length;
      report(
        isClash ? 'error' : 'warning',
        'it is defined twice',
        isClash ? 'Remove one; only the first counts' : 'Remove the empty one',
      );
      if (known.branches.length) return;
    }
    const branches = candidates.flatMap(([condition, given, at]): Branch[] => {
      const value = readValue(given, name, reportAt(at));
      return value ? [{ condition, value, path: at }] : [];
    });

    const declared = typeof data.valueType === 'string' ? data.valueType : 'STRING';
    const valueType = Object.hasOwn(checks, declared)
      ? (declared as keyof typeof checks)
      : 'STRING';
    if (valueType !== declared && declared !== 'PARAMETER_VALUE_TYPE_UNSPECIFIED') {
      reportAt([...path, 'valueType'])(
        'warning',
        `Firebase would refuse the type "${declared}"`,
        'Use STRING, BOOLEAN, NUMBER or JSON',
      );
    }
    const values = branches.flatMap(textsOf);
    for (const { value, path: at } of values) {
      try {
        checks[valueType](value);
      } catch {
        reportAt(at)(
          'error',
          `${JSON.stringify(value.slice(0, 80))} is not a valid ${valueType}`,
          'Mend the value or the valueType',
        );
      }
    }
    parameters.set(name, {
      name,
      valueType,
      group,
      description: data.description,
      values,
      branches,
    });
  }

  for (const [name, raw] of Object.entries(template.parameters ?? {}))
    read(name, raw, ['parameters', name]);
  for (const [group, content] of Object.entries(template.parameterGroups ?? {})) {
    const path = ['parameterGroups', group];
    const { data } = groupSchema.safeParse(content);
    // Parameters written straight into a group would vanish without a word.
    if (
      !data ||
      (!data.parameters &&
        Object.values(content as object).some((field) => field && typeof field === 'object'))
    )
      issues.push({
        severity: 'error',
        message: `The group "${group}" is unreadable.`,
        hint: 'Write { "parameters": { … } }.',
        path,
        group,
      });
    for (const [name, raw] of Object.entries(data?.parameters ?? {}))
      read(name, raw, [...path, 'parameters', name], group);
  }
  return [...parameters.values()];
}
