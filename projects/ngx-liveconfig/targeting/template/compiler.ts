import { ɵjson } from 'ngx-liveconfig/internal';
import * as z from 'zod/mini';
import { leavesOf } from '../rules/rule';
import { gatherExperiments } from './experiments';
import { Condition, readConditions } from './read-conditions';
import { ifFitting, objectSchema, readParameters } from './read-parameters';
import { resolveTemplate } from './resolve-template';
import { CompiledTemplate, TemplateIssue, TemplateOptions } from './template-types';
import { tabulate } from './value-table';

interface Outline {
  readonly conditions?: readonly unknown[];
  readonly parameters?: Readonly<Record<string, unknown>>;
  readonly parameterGroups?: Readonly<Record<string, unknown>>;
  readonly version?: { readonly versionNumber?: string | number };
}

async function readOutline(json: unknown, issues: TemplateIssue[]): Promise<Outline> {
  const fail = (problem: string, path: TemplateIssue['path'] = []): Outline => {
    const hint =
      'A template is an object with "parameters" and, if it needs them, a list of "conditions".';
    issues.push({
      severity: 'error',
      message: `The template is unreadable: ${problem}`,
      hint,
      path,
    });
    return {};
  };
  let raw = json;
  try {
    if (typeof json === 'string') raw = (await ɵjson.readJson(json)).body;
  } catch (error) {
    return fail(ɵjson.messageOf(error));
  }
  const orNothing = <T>(schema: z.ZodMiniType<T>): z.ZodMiniType<T | undefined> =>
    z.pipe(
      z.nullish(schema),
      z.transform((value) => value ?? undefined),
    );
  const { data, error } = z
    .object({
      conditions: z.optional(orNothing(z.array(z.unknown()))),
      parameters: z.optional(orNothing(objectSchema())),
      parameterGroups: z.optional(orNothing(objectSchema())),
      version: z.optional(
        ifFitting(z.object({ versionNumber: z.optional(z.union([z.string(), z.number()])) })),
      ),
    })
    .safeParse(raw);
  if (!data) {
    const path = error.issues[0].path.map(String);
    return fail(path.length ? `"${path[0]}" has the wrong type.` : 'it is not an object.', path);
  }
  // Taking a flat config or an error body for an empty template would wipe every value.
  const stranger = Object.keys(raw as object).find(
    (name) => !/^(conditions|parameters|parameterGroups|version|etag|\$schema)$/.test(name),
  );
  return stranger && !data.parameters && !data.parameterGroups
    ? fail(`it has "${stranger}" but no "parameters".`)
    : data;
}

function flipTimes(conditions: readonly Condition[]): number[] {
  return conditions
    .flatMap(({ rule }) => (rule ? leavesOf(rule) : []))
    .flatMap((leaf) =>
      leaf.type === 'time' && leaf.element === 'dateTime'
        ? leaf.at + (['<=', '>'].includes(leaf.comparison) ? 1 : 0)
        : [],
    )
    .sort((a, b) => a - b);
}

/** The work of `compileTemplate`. Only a dynamic import may reach this file, so that it stays lazy. */
export async function compile(
  json: unknown,
  { personalize }: TemplateOptions = {},
): Promise<CompiledTemplate> {
  const issues: TemplateIssue[] = [];
  const outline = await readOutline(json, issues);
  const { conditions, patterns } = await readConditions(outline.conditions ?? [], issues);
  const parameters = readParameters(outline, conditions, issues);
  const experiments = gatherExperiments(parameters, issues);
  for (const { name, branches } of personalize ? [] : parameters) {
    for (const { path } of branches.filter(({ value }) => value.form === 'personalization')) {
      const message = `Parameter "${name}": a personalised value is passed over, since Firebase does not export it.`;
      issues.push({
        severity: 'warning',
        message,
        hint: 'Give the option "personalize".',
        path,
        parameter: name,
      });
    }
  }

  const program = {
    parameters,
    byName: new Map(parameters.map((parameter) => [parameter.name, parameter])),
    table: tabulate(parameters),
    experiments,
    patterns,
    personalize,
    conditionCount: outline.conditions?.length ?? 0,
    times: flipTimes(conditions),
  };
  return {
    issues,
    version: outline.version?.versionNumber?.toString(),
    conditions: conditions.map(({ name, expression }) => ({ name, expression })),
    parameters: parameters.map(({ name, valueType, group, description, values }) => ({
      name,
      valueType,
      group,
      description,
      values,
    })),
    experiments: Object.fromEntries(
      [...experiments].map(([id, { weights }]) => [id, [...weights.keys()]]),
    ),
    resolve: (context, options) => resolveTemplate(program, context, options),
  };
}
