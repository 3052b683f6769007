import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { CommandError, MISUSE } from '../../command';
import { suggest } from '../../suggest';

/** The settings of a section. A nested one has a name such as `s3.endpoint_url`. */
type Section = ReadonlyMap<string, string>;

/** A profile of AWS's shared files. One that nobody named need not exist, and is then empty. */
export interface AwsProfile {
  readonly name: string;
  readonly settings: Section;
  /** The `services` section that the profile names. */
  readonly services?: Section;
}

function parseSections(text: string): Map<string, Section> {
  const sections = new Map<string, Map<string, string>>();
  let section = new Map<string, string>();
  let parent: { name: string; indent: number } | undefined;
  for (const line of text.split(/\r?\n/)) {
    const title = /^\s*\[([^\]]+)\]/.exec(line)?.[1];
    if (title) {
      const name = title.replace(/["']/g, '').trim().replace(/\s+/g, ' ');
      section = sections.get(name) ?? new Map<string, string>();
      sections.set(name, section);
      parent = undefined;
    }
    const setting = /^(\s*)(\w+)\s*[=:](.*)$/.exec(line);
    if (!setting) continue;
    const [indent, name, value] = [setting[1].length, setting[2].toLowerCase(), setting[3].trim()];
    if (parent && indent > parent.indent) {
      section.set(`${parent.name}.${name}`, value);
    } else {
      parent = value ? undefined : { name, indent };
      if (value) section.set(name, value);
    }
  }
  return sections;
}

function readSections(path: string): Map<string, Section> {
  try {
    return parseSections(readFileSync(path.replace(/^~(?=[\\/])/, homedir), 'utf8'));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return new Map();
    throw new CommandError(MISUSE, `AWS's settings in ${path} cannot be read (${code}).`);
  }
}

/** Reads the chosen profile, else that of `AWS_PROFILE`, else the default one. */
export function readProfile(chosen: string | undefined): AwsProfile {
  const { env } = process;
  const config = readSections(env['AWS_CONFIG_FILE'] || join('~', '.aws', 'config'));
  const keys = readSections(env['AWS_SHARED_CREDENTIALS_FILE'] || join('~', '.aws', 'credentials'));
  const name = chosen || env['AWS_PROFILE'] || env['AWS_DEFAULT_PROFILE'] || 'default';
  const titles = name === 'default' ? [name, `profile ${name}`] : [`profile ${name}`];
  const parts = [...titles.map((title) => config.get(title)), keys.get(name)];
  if (name !== 'default' && !parts.some(Boolean)) {
    const configured = [...config.keys()].flatMap(
      (title) => /^profile (.+)/.exec(title)?.[1] ?? [],
    );
    const near = suggest(name, [...configured, ...keys.keys()]);
    throw new CommandError(MISUSE, `No AWS credentials: there is no profile "${name}".${near}`);
  }
  const settings = new Map(parts.flatMap((part) => [...(part ?? [])]));
  return { name, settings, services: config.get(`services ${settings.get('services')}`) };
}
