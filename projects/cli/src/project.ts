import { readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { ɵjson } from 'ngx-liveconfig/internal';
import * as z from 'zod/mini';
import { CommandError, MISUSE } from './command';
import { decodeBytes } from './input/decode-bytes';
import { parseDocument, readDocument } from './input/read-document';
import { closest, suggest } from './suggest';
import { schemeOf } from './targets/open-target';

export const PROJECT_FILE = 'liveconfig.json';

const text = z.optional(z.string('text in quotes'));
const SHARED = {
  keys: text,
  tsconfig: text,
  as: text,
  policy: text,
  policyFields: z.optional(z.record(z.string(), z.string('a name'), 'an object of names')),
  webhook: text,
  samples: text,
  endpoint: text,
  region: text,
  profile: text,
  cacheControl: text,
};
const TARGET = {
  ...SHARED,
  to: z.string('a folder or an address').check(z.regex(/\S/, 'a folder or an address')),
};
const targetSchema = z.pipe(
  z.transform((given) => (typeof given === 'string' ? { to: given } : given)),
  z.strictObject(TARGET, 'a folder, an address or an object'),
);
const PROJECT = {
  ...SHARED,
  $schema: text,
  default: text,
  targets: z.optional(z.record(z.string(), targetSchema, 'an object of names and targets')),
};
const projectSchema = z.strictObject(PROJECT);

/** What a project says about a target, or about all of them. Paths are ready to use. */
export type Settings = Partial<z.infer<typeof targetSchema>>;

/** The content of a project file. */
export interface Project {
  readonly settings: Settings;
  /** Each has the common settings under its own. */
  readonly targets: ReadonlyMap<string, Settings>;
  /** The target of a command without `--to`. */
  readonly defaultTarget?: string;
}

const TELLING_SETTINGS = ['targets', 'policyFields', 'policy', 'as', 'webhook', 'samples'];

/** The setting that a name and its value look like. No setting holds a number or a boolean. */
function toSetting(name: string, value: unknown): string | undefined {
  if (typeof value === 'string')
    return closest(name, [...Object.keys(SHARED), '$schema', 'default']);
  const isMap =
    ɵjson.isRecord(value) &&
    Object.values(value).every((part) => /string|object/.test(typeof part));
  return isMap ? closest(name, ['targets', 'policyFields']) : undefined;
}

/** Whether a file has settings and nothing else, even if one of them is misspelt or empty. */
function hasOnlySettings(file: string, bytes: Buffer): boolean {
  try {
    const { values } = parseDocument(decodeBytes(file, bytes));
    const meant = Object.entries(values).map(([name, value]) => toSetting(name, value));
    return meant.every(Boolean) && TELLING_SETTINGS.some((name) => meant.includes(name));
  } catch (error) {
    if (error instanceof CommandError) return false;
    throw error;
  }
}

/** A team may have given this name to its config, which then is no business of ours. */
function isProjectFile(file: string): boolean {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
  const bytes = readFileSync(file);
  // A target is a text or an object. Without its zero bytes, UTF-16 shows the same names.
  const content = bytes.toString('latin1').replaceAll('\0', '');
  const marks =
    /"targets"\s*:\s*\{(?!\s*"[^"]*"\s*:\s*[^\s"{])|"keys"\s*:\s*"[^"]*\.[cm]?[jt]s"|[{,]\s*'?targets'?\s*:\s*\{/;
  return marks.test(content) || hasOnlySettings(file, bytes);
}

function findProjectFile(folder: string): string | undefined {
  const file = join(folder, PROJECT_FILE);
  if (isProjectFile(file)) return relative('', file);
  return dirname(folder) === folder ? undefined : findProjectFile(dirname(folder));
}

function describeIssue(issue: z.core.$ZodIssue): string {
  if (issue.code !== 'unrecognized_keys')
    return `"${issue.path.join('.')}" must be ${issue.message}.`;
  const known = Object.keys(issue.path.length ? TARGET : PROJECT);
  const [name] = issue.keys;
  return `there is no setting "${[...issue.path, name].join('.')}".${suggest(name, known)}`;
}

function withPathsFrom(folder: string, settings: Settings): Settings {
  const paths = (['to', 'keys', 'tsconfig', 'samples'] as const).flatMap((name) => {
    const path = settings[name];
    if (path === undefined || schemeOf(path)) return [];
    return [[name, relative('', resolve(folder, path)) || '.']];
  });
  return { ...settings, ...Object.fromEntries(paths) };
}

/** Reads the nearest project file, from the working folder upwards. */
export async function readProject(): Promise<Project> {
  const file = findProjectFile(resolve());
  if (file === undefined) return { settings: {}, targets: new Map() };
  const { values, source } = await readDocument(file);
  if (source.findings.length) {
    throw new CommandError(MISUSE, `${file} cannot be used.`, source.findings);
  }
  const { data, error } = projectSchema.safeParse(values);
  if (!data) throw new CommandError(MISUSE, `In ${file}, ${describeIssue(error.issues[0])}`);

  const { targets = {}, default: defaultTarget, $schema: _schema, ...common } = data;
  if (defaultTarget !== undefined && !ɵjson.own(targets, defaultTarget)) {
    const near = suggest(defaultTarget, Object.keys(targets));
    throw new CommandError(
      MISUSE,
      `In ${file}, the default "${defaultTarget}" is no target.${near}`,
    );
  }
  const folder = dirname(file);
  return {
    settings: withPathsFrom(folder, common),
    targets: new Map(
      Object.entries(targets).map(([name, own]) => [
        name,
        withPathsFrom(folder, {
          ...common,
          // They would take the place of the target's own `policy`.
          ...(own.policy !== undefined && { policyFields: undefined }),
          ...own,
        }),
      ]),
    ),
    defaultTarget,
  };
}
