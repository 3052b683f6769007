import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { CompiledTemplate, compileTemplate, TemplateParameter } from 'ngx-liveconfig/targeting';
import { CommandError, FINDINGS, MISUSE } from '../command';
import { Finding, isError } from '../finding';
import { Document, readDocument } from './read-document';
import { Path } from './source-text';

export const TEMPLATE_FIELDS = [
  'conditions',
  'parameters',
  'parameterGroups',
  'version',
  'etag',
  '$schema',
];

/** The option of every command that reads a config, and its line of help. */
export const AS_OPTION = { as: { type: 'string' } } as const;
export const AS_HELP = `      --as KIND           "flat" or "template" (default: told from the content)`;

export type ConfigKind = 'flat' | 'template';

/** A value that a name can take. */
export interface Branch {
  readonly value: unknown;
  readonly path: Path;
  readonly condition?: string;
  readonly variant?: string;
}

/** A name of a flat config, or a parameter of a template. */
export interface Entry extends Partial<Omit<TemplateParameter, 'values'>> {
  readonly name: string;
  readonly path: Path;
  readonly values: readonly Branch[];
  /** The parameter as the template has it. */
  readonly raw?: ConfigValues;
}

/** A flat config or a template, seen in one way. */
export interface Config {
  readonly document: Document;
  readonly kind: ConfigKind;
  readonly template?: CompiledTemplate;
  readonly entries: readonly Entry[];
  /** What reading it has turned up. */
  readonly findings: readonly Finding[];
}

/** The part of a JSON value at a path. */
export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (value, step) =>
      value && typeof value === 'object'
        ? ɵjson.own(value as ConfigValues, String(step))
        : undefined,
    root,
  );
}

/** A flat config may have a name such as `conditions`, and a template may have misspelt fields. */
function isTemplate(values: ConfigValues): boolean {
  const holds = (parent: unknown, ...paths: Path[]): boolean =>
    Object.values(parent && typeof parent === 'object' ? parent : {}).some((child) =>
      paths.some((path) => valueAt(child, path) !== undefined),
    );
  const { parameters, parameterGroups, conditions, version } = values;
  if (Object.keys(values).every((name) => TEMPLATE_FIELDS.includes(name))) {
    const parts = [parameters, parameterGroups, conditions];
    if (parts.some((part) => part && typeof part === 'object')) return true;
    if (valueAt(version, ['versionNumber'])) return true;
  }
  return (
    holds(parameters, ['defaultValue'], ['conditionalValues']) ||
    holds(parameterGroups, ['parameters']) ||
    holds(conditions, ['expression'], ['condition']) ||
    Object.values(values).some((part) => holds(part, ['defaultValue', 'value']))
  );
}

function toFlat(document: Document): Config {
  const entries = Object.entries(document.values)
    .filter(([name]) => name !== '$schema')
    // A client reads null as "use the default".
    .map(([name, value]) => ({
      name,
      path: [name],
      values: value === null ? [] : [{ value, path: [name] }],
    }));
  return { document, kind: 'flat', entries, findings: document.source.findings };
}

function toEntry({ values }: Document, parameter: TemplateParameter): Entry {
  const { name, group } = parameter;
  const path = [...(group === undefined ? [] : ['parameterGroups', group]), 'parameters', name];
  const raw = valueAt(values, path);
  const branches = parameter.values.map((branch) => {
    const variants = valueAt(values, [...branch.path, 'experimentValue', 'variantValue']);
    const index = [variants].flat().findIndex((item) => {
      return String(valueAt(item, ['variantId'])) === branch.variant;
    });
    const forms = [['value'], ['rolloutValue', 'value']];
    const text = [...forms, ['experimentValue', 'variantValue', index, 'value']]
      .map((form) => [...branch.path, ...form])
      .find((candidate) => valueAt(values, candidate) !== undefined);
    return { ...branch, path: text ?? branch.path };
  });
  return { ...parameter, path, values: branches, raw: ɵjson.isRecord(raw) ? raw : {} };
}

async function toTemplate(document: Document): Promise<Config> {
  const template = await compileTemplate(document.values);
  const issues = template.issues.map(({ severity, message, hint, path, column, condition }) =>
    document.find(
      path,
      { severity, code: condition ? 'condition' : 'template', message, cure: hint },
      column ?? 'name',
    ),
  );
  const findings = [...document.source.findings, ...issues];
  const isUnreadable = template.issues.some(
    (issue) =>
      issue.severity === 'error' &&
      (issue.condition ?? issue.parameter ?? issue.group) === undefined,
  );
  if (isUnreadable) {
    const message = `${document.source.file} cannot be read as a template. If it is a flat config, give --as flat.`;
    throw new CommandError(FINDINGS, message, findings);
  }
  const entries = template.parameters.map((parameter) => toEntry(document, parameter));
  return { document, kind: 'template', template, entries, findings };
}

/** Reads a file as the given kind, or as the kind that it looks like. */
export async function readConfig(file: string, kind?: string): Promise<Config> {
  if (kind !== undefined && kind !== 'flat' && kind !== 'template') {
    throw new CommandError(MISUSE, `--as is "${kind}". Give "flat" or "template".`);
  }
  const document = await readDocument(file);
  return (kind ? kind === 'template' : isTemplate(document.values))
    ? toTemplate(document)
    : toFlat(document);
}

/** The values that hold for someone who meets no condition. */
export async function baselineOf({ document, template, entries }: Config): Promise<ConfigValues> {
  if (!template) {
    return Object.fromEntries(
      entries.flatMap(({ name, values }) => values.map(({ value }) => [name, value])),
    );
  }
  // An empty context is not enough, since `true` and dates hold without one.
  return (await compileTemplate({ ...document.values, conditions: [] })).resolve({}).values;
}

/** The part of a result for commands that work on despite errors, as a client does. */
export function errorsBeside(...configs: Config[]): { asides: Finding[]; hasFindings: boolean } {
  const asides = configs.flatMap(({ findings }) => findings.filter(isError));
  return { asides, hasFindings: asides.length > 0 };
}
