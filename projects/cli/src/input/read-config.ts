import { ConfigValues, flagList } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { CompiledTemplate, compileTemplate, TemplateParameter } from 'ngx-liveconfig/targeting';
import { CommandError, FINDINGS, MISUSE } from '../command';
import { Finding, isError } from '../finding';
import { decodeBytes } from './decode-bytes';
import { placesOfFlags } from './flag-places';
import { acceptValues, Document, parseDocument, readBytes } from './read-document';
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
export const AS_HELP = `      --as KIND           "flat", "template" or "flag-list" (default: one of the first two)`;

const KINDS = ['flat', 'template', 'flag-list'] as const;

const DIRECT_TEXTS: readonly Path[] = [['value'], ['rolloutValue', 'value']];

export type ConfigKind = (typeof KINDS)[number];

/** A value that a name can take. */
export interface Branch {
  readonly value: unknown;
  /** The value as a key for text reads it. A template has only text. */
  readonly written?: unknown;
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

/** A flat config, a list of flags or a template, seen in one way. */
export interface Config {
  readonly document: Document;
  readonly kind: ConfigKind;
  readonly isKindGuessed: boolean;
  readonly template?: CompiledTemplate;
  readonly entries: readonly Entry[];
  readonly byName: ReadonlyMap<string, Entry>;
  /** What reading it has turned up. */
  readonly findings: readonly Finding[];
}

type Content = Pick<Config, 'template' | 'entries' | 'findings'>;

/** The part of a JSON value at a path. */
export function valueAt(root: unknown, path: Path): unknown {
  let value = root;
  for (const step of path) {
    if (!value || typeof value !== 'object') return undefined;
    value = ɵjson.own(value as ConfigValues, String(step));
  }
  return value;
}

/** A flat config may have a name such as `conditions`, and a template may have misspelt fields. */
function isTemplate(values: ConfigValues): boolean {
  const holds = (parent: unknown, ...paths: Path[]): boolean =>
    Object.values(parent && typeof parent === 'object' ? parent : {}).some((child) =>
      paths.some((path) => valueAt(child, path) !== undefined),
    );
  const { parameters, parameterGroups, conditions, version } = values;
  const names = Object.keys(values);
  if (names.every((name) => TEMPLATE_FIELDS.includes(name))) {
    const parts = [parameters, parameterGroups, conditions];
    if (parts.some((part) => part && typeof part === 'object')) return true;
    if (valueAt(version, ['versionNumber'])) return true;
  }
  return (
    holds(parameters, ['defaultValue'], ['conditionalValues']) ||
    holds(parameterGroups, ['parameters']) ||
    holds(conditions, ['expression'], ['condition']) ||
    names.some(
      (name) => typeof values[name] === 'object' && holds(values[name], ['defaultValue', 'value']),
    )
  );
}

function toFlat({ values, writtenValues, source }: Document): Content {
  // On an object of many names, `Object.entries` takes several times as long.
  const entries = Object.keys(values)
    .filter((name) => name !== '$schema')
    .map((name) => {
      const branch = { value: values[name], written: writtenValues[name], path: [name] };
      // A client reads null as "use the default".
      return { name, path: branch.path, values: branch.value === null ? [] : [branch] };
    });
  return { entries, findings: source.findings };
}

function toFlagList(document: Document): Content {
  const places = placesOfFlags(document.body);
  const { entries, findings } = toFlat(document);
  const issues = document.issues.map((message) => {
    const name: unknown = JSON.parse(/"(\\.|[^"\\])*"/.exec(message)?.[0] ?? '""');
    const cure = 'Give each flag one entry, with a name and "enabled" or "value", and no rules.';
    const problem = { severity: 'warning', code: 'flag-list', message, cure } as const;
    return document.find(places.get(name)?.name ?? [], problem);
  });
  return {
    entries: entries.map(({ name, values }) => ({
      name,
      path: places.get(name)?.name ?? [],
      values: values.map((branch) => ({ ...branch, path: places.get(name)?.value ?? [] })),
    })),
    findings: [...findings, ...issues],
  };
}

/** The way from a branch of a template to its text. */
function stepsToText(branch: unknown, variant: string | undefined): Path {
  const has = (steps: Path): boolean => valueAt(branch, steps) !== undefined;
  const direct = DIRECT_TEXTS.find(has);
  if (direct) return direct;
  const list = ['experimentValue', 'variantValue'];
  const index = [valueAt(branch, list)]
    .flat()
    .findIndex((item) => String(valueAt(item, ['variantId'])) === variant);
  return [[...list, index, 'value']].find(has) ?? [];
}

function toEntry({ values }: Document, parameter: TemplateParameter): Entry {
  const { name, group, valueType, description } = parameter;
  const path =
    group === undefined ? ['parameters', name] : ['parameterGroups', group, 'parameters', name];
  const raw = valueAt(values, path);
  // Fields are named one by one, since spreading them took a tenth of the time on a large template.
  const branches = parameter.values.map(({ value, condition, variant, path: start }) => ({
    value,
    condition,
    variant,
    path: start.concat(stepsToText(valueAt(values, start), variant)),
  }));
  const fields = ɵjson.isRecord(raw) ? raw : {};
  return { name, group, valueType, description, path, values: branches, raw: fields };
}

/** The most that one user can get. A client's limits hold for that as well as for the template. */
function largestValues(entries: readonly Entry[]): ConfigValues {
  const sizeOf = ({ value }: Branch): number => JSON.stringify(value).length;
  return Object.fromEntries(
    entries
      .filter(({ values }) => values.length)
      .map(({ name, values }) => [
        name,
        values.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a)).value,
      ]),
  );
}

async function toTemplate(document: Document): Promise<Content> {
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
  const isFarBelowLimits = document.source.text.length < 2 ** 20 && entries.length < 10_000;
  if (!isFarBelowLimits) acceptValues(document.source, { values: largestValues(entries) });
  return { template, entries, findings };
}

/** Reads the option `--as`. */
export function toKind(given: string | undefined): ConfigKind | undefined {
  const kind = KINDS.find((known) => known === given);
  if (kind === given) return kind;
  throw new CommandError(MISUSE, `--as is "${given}". Give "flat", "template" or "flag-list".`);
}

/** Reads a file as the given kind, or as the kind that it looks like. */
export async function readConfig(file: string, as?: string): Promise<Config> {
  const given = toKind(as);
  return parseConfig(file, await readBytes(file), given);
}

/** Like {@link readConfig}, for content from elsewhere. `name` is for messages. */
export async function parseConfig(name: string, bytes: Buffer, as?: string): Promise<Config> {
  const given = toKind(as);
  const source = decodeBytes(name, bytes);
  const document = parseDocument(source, given === 'flag-list' ? flagList : undefined);
  const kind = given ?? (isTemplate(document.values) ? 'template' : 'flat');
  const read = { flat: toFlat, template: toTemplate, 'flag-list': toFlagList }[kind];
  const content = await read(document);
  const byName = new Map<string, Entry>();
  for (const entry of content.entries) byName.set(entry.name, entry);
  return { document, kind, isKindGuessed: !given, byName, ...content };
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
export function findingsBeside(
  configs: readonly Config[],
  others: readonly Finding[] = [],
): { asides: Finding[]; hasFindings: boolean } {
  // A flag that is left out of a list changes the result, so it is worth a word.
  const matters = (finding: Finding): boolean => isError(finding) || finding.code === 'flag-list';
  const asides = [...configs.flatMap(({ findings }) => findings.filter(matters)), ...others];
  return { asides, hasFindings: asides.some(isError) };
}
