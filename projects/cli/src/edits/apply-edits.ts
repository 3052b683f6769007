import { EDITED } from '../finding';
import { Config, ConfigKind, parseConfig } from '../input/read-config';
import { writeJson } from '../input/write-json';
import { App } from './app';
import { Content } from './content';
import { Edit } from './edit';
import { setMaintenance, setVersion } from './set-policy';
import { setRollout } from './set-rollout';
import { setValue, unsetValue } from './set-value';

const EMPTY = { flat: '{}', template: '{"conditions":[],"parameters":{}}', 'flag-list': '[]' };

export function emptyConfig(kind: ConfigKind): Promise<Config> {
  return parseConfig(EDITED, Buffer.from(EMPTY[kind]), kind);
}

export function toContent({ kind, document: { body, written } }: Config): Content {
  return { kind, body, written };
}

/** Throws a `CommandError` if the edit makes no sense for this content. */
export function applyEdit(content: Content, edit: Edit, app: App): Content {
  switch (edit.op) {
    case 'set':
      return setValue(content, edit, app);
    case 'unset':
      return unsetValue(content, edit);
    case 'rollout':
      return setRollout(content, edit, app);
    case 'maintenance':
      return setMaintenance(content, edit, app);
    case 'require-version':
    case 'offer-version':
      return setVersion(content, edit, app);
  }
}

/** The config after the edits, read as an app would read it. If nothing changes, it is the same one. */
export async function applyEdits(
  config: Config,
  edits: readonly Edit[],
  app: App,
): Promise<Config> {
  const before = toContent(config);
  const text = writeJson(edits.reduce((content, edit) => applyEdit(content, edit, app), before));
  return text === writeJson(before) ? config : parseConfig(EDITED, Buffer.from(text), config.kind);
}
