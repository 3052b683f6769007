import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { CheckOptions } from '../check/check-config';
import { CommandError, MISUSE } from '../command';
import { Config } from '../input/read-config';
import { Project, PROJECT_FILE, readProject, Settings } from '../project';
import { closest } from '../suggest';
import { openTarget, schemeOf, TargetSettings } from '../targets/open-target';
import { Target } from '../targets/target';

export const TARGET_OPTIONS = {
  to: { type: 'string' },
  endpoint: { type: 'string' },
  region: { type: 'string' },
  profile: { type: 'string' },
} as const;

export const TARGET_HELP = `      --to TARGET         A folder, s3://bucket/prefix, firebase://project or a name in ${PROJECT_FILE}
      --endpoint URL, --region NAME, --profile NAME
                          For S3 (default: as for the AWS CLI)`;

/** The options that a project file can stand in for. */
export interface ProjectOptions extends CheckOptions, Partial<TargetSettings> {
  readonly as?: string;
  readonly webhook?: string;
  readonly samples?: string;
}

/** A target, with the command's options laid over the project's. */
export interface Chosen<T> {
  /** What the user calls it. */
  readonly name: string;
  readonly target: Target;
  readonly options: T & ProjectOptions;
}

function overlay<T extends ProjectOptions>(settings: Settings, given: T): T & ProjectOptions {
  const { policyFields, ...others } = settings;
  const pairs = Object.entries(policyFields ?? {}).map((pair) => pair.join('='));
  return {
    ...others,
    ...(pairs.length > 0 && !given.policy && { 'policy-field': pairs }),
    ...given,
  };
}

/** For a command that reads a file: the options, with the project's where none is given. */
export async function withProject<T extends ProjectOptions>(given: T): Promise<T & ProjectOptions> {
  return overlay((await readProject()).settings, given);
}

function settingsOf({ settings, targets }: Project, name: string): Settings & { to: string } {
  // A slip in a name would otherwise publish to a new folder, and look like a success.
  const isNewFolder = !targets.has(name) && !/[/\\]/.test(name) && !existsSync(name);
  if (isNewFolder && targets.size) {
    const near = closest(name, targets.keys());
    const known = near ? `Did you mean "${near}"?` : `It has ${[...targets.keys()].join(', ')}.`;
    const message = `${PROJECT_FILE} has no target "${name}". ${known} For a new folder, write ./${name}.`;
    throw new CommandError(MISUSE, message);
  }
  return { to: name, ...(targets.get(name) ?? settings) };
}

/** Opens the target that `--to` names, or else the project's default. */
export async function chooseTarget<T extends ProjectOptions>(given: T): Promise<Chosen<T>> {
  const project = await readProject();
  const name = given.to ?? project.defaultTarget;
  if (!name) {
    const names = [...project.targets.keys()].join(', ');
    throw new CommandError(
      MISUSE,
      `Name the publish folder or another target with --to${names && `, such as ${names}`}.`,
    );
  }
  const settings = settingsOf(project, name);
  const options = { ...overlay(settings, given), to: settings.to };
  return { name, target: openTarget(options), options };
}

export function nothingPublished({ options: { to = '' } }: Chosen<object>): CommandError {
  const place = schemeOf(to) ? to : resolve(to);
  return new CommandError(MISUSE, `Nothing has been published to ${place}.`);
}

/** What apps get now. It has no number if it is not the latest version. */
export async function readLive(
  chosen: Chosen<object>,
): Promise<{ config: Config; version: number | null }> {
  const { target, options } = chosen;
  const head = await target.head();
  const config = await head.readServed(options.as);
  if (!config) throw nothingPublished(chosen);
  const isLatest = !head.isUnrecorded && config === (await head.read(options.as));
  return { config, version: isLatest ? head.version : null };
}

export function toVersionNumber(text: string, what: string): number {
  if (/^\d{1,15}$/.test(text)) return +text;
  throw new CommandError(MISUSE, `${what} is "${text}". Give a version's number, such as 3.`);
}
